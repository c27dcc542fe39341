package assay;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** NBT's JSON form (docs/values.md). */
final class Values {
    private Values() {}

    static JsonObject toJson(Tag.Named named) {
        JsonObject json = toJson(named.tag());
        json.addProperty("name", named.name());
        return json;
    }

    private static JsonObject toJson(Tag tag) {
        JsonObject json = new JsonObject();
        json.addProperty("type", typeName(tag.type()));
        if (tag.type() == Tag.Type.LIST) {
            json.addProperty("of", typeName(tag.of()));
        }
        json.add("value", payload(tag));
        return json;
    }

    private static JsonElement payload(Tag tag) {
        return switch (tag.type()) {
            case LIST -> array(tag.elements().stream().map(Values::toJson));
            case COMPOUND -> array(tag.members().stream().map(Values::toJson));
            case BYTE_ARRAY -> new JsonPrimitive(HexFormat.of().formatHex((byte[]) tag.value()));
            case INT_ARRAY -> decimals(Arrays.stream((int[]) tag.value()).asLongStream());
            case LONG_ARRAY -> decimals(Arrays.stream((long[]) tag.value()));
            default -> new JsonPrimitive(tag.value().toString());
        };
    }

    private static JsonArray decimals(LongStream numbers) {
        return array(numbers.mapToObj(Long::toString).map(JsonPrimitive::new));
    }

    private static JsonArray array(Stream<JsonElement> elements) {
        return elements.collect(JsonArray::new, JsonArray::add, JsonArray::addAll);
    }

    private static String typeName(Tag.Type type) {
        return type.name().toLowerCase(Locale.ROOT);
    }

    static Tag.Named parseNamed(JsonElement json) {
        String name = json.getAsJsonObject().get("name").getAsString();
        try {
            return new Tag.Named(name, parseTag(json));
        } catch (NumberFormatException outOfRange) {
            // The library would never see the number, so it earns no credit for refusing it.
            throw new Unsupported("Java's type cannot hold the number");
        }
    }

    private static Tag parseTag(JsonElement json) {
        JsonObject fields = json.getAsJsonObject();
        Tag.Type type = parseType(fields.get("type"));
        JsonElement value = fields.get("value");
        return switch (type) {
            case LIST -> Tag.list(parseType(fields.get("of")), items(value).map(Values::parseTag).toList());
            case COMPOUND -> Tag.compound(parseMembers(value.getAsJsonArray()));
            default -> Tag.leaf(type, parseLeaf(type, value));
        };
    }

    private static List<Tag.Named> parseMembers(JsonArray json) {
        List<Tag.Named> members = new ArrayList<>();
        Set<String> names = new HashSet<>();
        for (JsonElement item : json) {
            Tag.Named member = parseNamed(item);
            if (!names.add(member.name())) {
                throw new Unsupported("a map cannot repeat a name");
            }
            members.add(member);
        }
        return members;
    }

    private static Object parseLeaf(Tag.Type type, JsonElement value) {
        return switch (type) {
            case BYTE -> Byte.valueOf(value.getAsString());
            case SHORT -> Short.valueOf(value.getAsString());
            case INT -> Integer.valueOf(value.getAsString());
            case LONG -> Long.valueOf(value.getAsString());
            case FLOAT -> Float.valueOf(value.getAsString());
            case DOUBLE -> Double.valueOf(value.getAsString());
            case STRING -> value.getAsString();
            case BYTE_ARRAY -> HexFormat.of().parseHex(value.getAsString());
            case INT_ARRAY -> items(value).map(JsonElement::getAsString).mapToInt(Integer::parseInt).toArray();
            case LONG_ARRAY -> items(value).map(JsonElement::getAsString).mapToLong(Long::parseLong).toArray();
            case END, LIST, COMPOUND -> throw new Unsupported("a tag of type " + type + " has no plain value");
        };
    }

    private static Stream<JsonElement> items(JsonElement array) {
        return array.getAsJsonArray().asList().stream();
    }

    private static Tag.Type parseType(JsonElement name) {
        return Tag.Type.valueOf(name.getAsString().toUpperCase(Locale.ROOT));
    }
}
