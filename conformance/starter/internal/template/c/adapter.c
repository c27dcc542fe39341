// An assay adapter. Fill in rewrite, then: make && assay run -- ./adapter
// Stdout carries the replies, so print your logs to stderr.
//
// If your codec cannot write, fill in check or decode, and name that in FORMATS instead.
// The next step is to offer decode, which finds more. So does encode, but that needs a
// JSON parser; assay's docs/protocol.md describes it.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NAME "my-codec 0.1"
#define FORMATS "{\"ntar\":[\"rewrite\"]}"

struct bytes {
    unsigned char *data;
    size_t size;
};

// REJECTED is for your codec's own errors. A signal or an abort needs no outcome:
// assay reports it as a crash, and starts the adapter again.
enum outcome { ACCEPTED, REJECTED, UNSUPPORTED };

// Reads the input with your codec, and sets output to what your codec writes for it,
// in memory from malloc. The caller frees it. For another outcome, it sets message.
static enum outcome rewrite(struct bytes input, struct bytes *output, const char **message) {
    (void)input;
    (void)output;
    *message = "call your reader and writer here";
    return UNSUPPORTED;
}

// Like rewrite, but reads the source format and writes the target format.
// To offer it, list an operation in FORMATS, such as "to-norbert" for "nbt".
static enum outcome convert(struct bytes input, const char *source, const char *target,
                            struct bytes *output, const char **message) {
    (void)input;
    (void)source;
    (void)target;
    (void)output;
    *message = "call your reader of one format and writer of the other here";
    return UNSUPPORTED;
}

// Only reads the input. assay asks for it where FORMATS has neither rewrite nor decode.
static enum outcome check(struct bytes input, const char **message) {
    (void)input;
    *message = "call your reader here";
    return UNSUPPORTED;
}

// Prints the input's value to json, in the form that `assay decode ntar` prints.
// What it has printed is dropped unless it returns ACCEPTED, so it can print as it reads.
static enum outcome decode(struct bytes input, FILE *json, const char **message) {
    (void)input;
    (void)json;
    *message = "call your reader here, and print what it read";
    return UNSUPPORTED;
}

static _Noreturn void fail(const char *reason) {
    fprintf(stderr, "adapter: %s\n", reason);
    exit(EXIT_FAILURE);
}

static void *resize(void *memory, size_t size) {
    void *resized = realloc(memory, size > 0 ? size : 1);
    if (resized == NULL) {
        fail("out of memory");
    }
    return resized;
}

// Returns the next line of stdin, however long, or NULL at the end. The caller frees it.
static char *read_line(void) {
    int c = getchar();
    if (c == EOF) {
        return NULL;
    }
    size_t length = 0;
    size_t capacity = 256;
    char *line = resize(NULL, capacity);
    for (; c != '\n' && c != EOF; c = getchar()) {
        line[length++] = (char)c;
        if (length == capacity) {
            capacity *= 2;
            line = resize(line, capacity);
        }
    }
    line[length] = '\0';
    return line;
}

// Returns what follows a key. A request with bytes is flat and has no escapes, so it
// needs no JSON parser.
static const char *after(const char *request, const char *key) {
    const char *found = strstr(request, key);
    if (found == NULL) {
        fail("a request lacks its id, op, format or bytes");
    }
    return found + strlen(key);
}

// Returns a copy of a string, up to its closing quote. The caller frees it.
static char *parse_text(const char *text) {
    size_t length = strcspn(text, "\"");
    char *copy = resize(NULL, length + 1);
    memcpy(copy, text, length);
    copy[length] = '\0';
    return copy;
}

// The block has no room to spare, so that a sanitizer sees a read past its end.
static struct bytes parse_hex(const char *hex) {
    size_t size = strcspn(hex, "\"") / 2;
    unsigned char *data = resize(NULL, size);
    for (size_t i = 0; i < size; i++) {
        char digits[] = {hex[2 * i], hex[2 * i + 1], '\0'};
        data[i] = (unsigned char)strtoul(digits, NULL, 16);
    }
    return (struct bytes){data, size};
}

static void print_hex(struct bytes bytes) {
    for (size_t i = 0; i < bytes.size; i++) {
        printf("%02x", bytes.data[i]);
    }
}

// A message may quote bad input, so all but plain ASCII is escaped.
static void print_escaped(const char *text) {
    for (; *text != '\0'; text++) {
        unsigned char c = (unsigned char)*text;
        if (c < ' ' || c > '~' || c == '"' || c == '\\') {
            printf("\\u%04x", c);
        } else {
            putchar(c);
        }
    }
}

// A reply is one line, so the line breaks of indented JSON become spaces.
static void print_json(FILE *json) {
    if (fflush(json) != 0 || ferror(json)) {
        fail("cannot write to a temporary file");
    }
    rewind(json);
    for (int c = getc(json); c != EOF; c = getc(json)) {
        putchar(c == '\n' || c == '\r' ? ' ' : c);
    }
}

static void print_reply(long long id, enum outcome outcome, const char *message,
                        const struct bytes *output, FILE *json) {
    printf("{\"id\":%lld,", id);
    if (outcome != ACCEPTED) {
        printf("\"%s\":\"", outcome == REJECTED ? "error" : "unsupported");
        print_escaped(message);
        putchar('"');
    } else if (json != NULL) {
        printf("\"value\":");
        print_json(json);
    } else if (output != NULL) {
        printf("\"bytes\":\"");
        print_hex(*output);
        putchar('"');
    } else {
        printf("\"ok\":true");
    }
    puts("}");
    fflush(stdout);
}

static void answer(const char *request) {
    long long id = strtoll(after(request, "\"id\":"), NULL, 10);
    char *op = parse_text(after(request, "\"op\":\""));
    char *format = parse_text(after(request, "\"format\":\""));
    struct bytes input = parse_hex(after(request, "\"bytes\":\""));
    struct bytes output = {NULL, 0};
    const char *message = "no reason given";

    if (strcmp(op, "check") == 0) {
        enum outcome outcome = check(input, &message);
        print_reply(id, outcome, message, NULL, NULL);
    } else if (strcmp(op, "decode") == 0) {
        FILE *json = tmpfile(); // standard C has no stream in memory
        if (json == NULL) {
            fail("cannot make a temporary file");
        }
        enum outcome outcome = decode(input, json, &message);
        print_reply(id, outcome, message, NULL, json);
        fclose(json);
    } else if (strncmp(op, "to-", strlen("to-")) == 0) {
        const char *target = op + strlen("to-");
        enum outcome outcome = convert(input, format, target, &output, &message);
        print_reply(id, outcome, message, &output, NULL);
    } else {
        enum outcome outcome = rewrite(input, &output, &message);
        print_reply(id, outcome, message, &output, NULL);
    }
    free(op);
    free(format);
    free(input.data);
    free(output.data);
}

int main(void) {
    puts("{\"protocol\":1,\"name\":\"" NAME "\",\"formats\":" FORMATS "}");
    fflush(stdout);
    char *request;
    while ((request = read_line()) != NULL) {
        answer(request);
        free(request);
    }
    return EXIT_SUCCESS;
}
