package assay;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;

/**
 * A library's reader and writer, which are all that rewrite needs.
 *
 * @param <T> the library's form of a file
 */
interface Library<T> {
    List<Dialect> dialects();

    T read(InputStream input, Dialect dialect) throws IOException;

    void write(T file, OutputStream output, Dialect dialect) throws IOException;

    /** Says whether the library throws this to refuse bad input. Anything else is a crash. */
    boolean isRejection(Throwable thrown);

    /** A library that also offers decode and encode. */
    interface WithValues<T> extends Library<T> {
        Tag.Named toProtocol(T file);

        T fromProtocol(Tag.Named root);
    }
}
