package assay;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;

/**
 * A library's reader and writer, and the translation of its values. What read and write throw counts as
 * the library's, so they hold nothing but its calls. What the translation throws counts as the adapter's.
 *
 * @param <T> the library's form of a file
 */
interface Library<T> {
    List<Dialect> dialects();

    T read(InputStream input, Dialect dialect) throws IOException;

    void write(T file, OutputStream output, Dialect dialect) throws IOException;

    Tag.Named toProtocol(T file);

    T fromProtocol(Tag.Named root);
}
