# Add your codec to SOURCES, or link it with LDLIBS. To catch memory errors too:
#   make -B CFLAGS="-g -fsanitize=address,undefined -fno-sanitize-recover=all"

SOURCES = adapter.c
CFLAGS ?= -O2 -g -Wall -Wextra

adapter: $(SOURCES)
	$(CC) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $(SOURCES) $(LDLIBS)
