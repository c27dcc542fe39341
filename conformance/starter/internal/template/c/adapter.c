// An assay adapter. Fill in rewrite, then: make && assay run -- ./adapter
// Stdout carries the replies, so print your logs to stderr.
//
// The next step is to offer decode and encode, which find more. They need a JSON
// library; assay's docs/protocol.md describes them.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NAME "my-codec 0.1"
#define FORMAT "ntar"

struct bytes {
    unsigned char *data;
    size_t size;
};

// REJECTED is for your codec's own errors. A signal or an abort needs no outcome:
// assay reports it as a crash, and starts the adapter again.
enum outcome { REWRITTEN, REJECTED, UNSUPPORTED };

// Reads the input with your codec, and sets output to what your codec writes for it,
// in memory from malloc. The caller frees it. For another outcome, it sets message.
static enum outcome rewrite(struct bytes input, struct bytes *output, const char **message) {
    (void)input;
    (void)output;
    *message = "call your reader and writer here";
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

// Returns what follows a key. A rewrite request is flat and has no escapes, so it
// needs no JSON parser.
static const char *after(const char *request, const char *key) {
    const char *found = strstr(request, key);
    if (found == NULL) {
        fail("a request lacks its id or its bytes");
    }
    return found + strlen(key);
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

static void answer(const char *request) {
    long long id = strtoll(after(request, "\"id\":"), NULL, 10);
    struct bytes input = parse_hex(after(request, "\"bytes\":\""));
    struct bytes output = {NULL, 0};
    const char *message = "no reason given";
    enum outcome outcome = rewrite(input, &output, &message);

    if (outcome == REWRITTEN) {
        printf("{\"id\":%lld,\"bytes\":\"", id);
        print_hex(output);
    } else {
        printf("{\"id\":%lld,\"%s\":\"", id, outcome == REJECTED ? "error" : "unsupported");
        print_escaped(message);
    }
    puts("\"}");
    fflush(stdout);
    free(input.data);
    free(output.data);
}

int main(void) {
    puts("{\"protocol\":1,\"name\":\"" NAME "\",\"formats\":{\"" FORMAT "\":[\"rewrite\"]}}");
    fflush(stdout);
    char *request;
    while ((request = read_line()) != NULL) {
        answer(request);
        free(request);
    }
    return EXIT_SUCCESS;
}
