package org.urdb.adapter.recording;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.urdb.live.pack.PackReader;
import org.urdb.live.pack.PackWriter;

/** Changes a recording and mends its checksums, so that the reader's later checks are reached. */
final class Forgery {
  private Forgery() {}

  /** By the layout that docs/recordings.md gives. */
  static void setVersion(byte[] file, int version) {
    ByteBuffer header = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).putInt(8, version);
    CRC32C checksum = new CRC32C();
    checksum.update(file, 0, 12);
    header.putInt(12, (int) checksum.getValue());
  }

  static byte[] withIndex(Path file, Consumer<ObjectNode> change) throws IOException {
    return with(file, (index, pack) -> change.accept(index));
  }

  interface Change {
    void make(ObjectNode index, PackWriter morePages) throws IOException;
  }

  static byte[] with(Path file, Change change) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (PackReader original = new PackReader(file)) {
      ObjectNode index = (ObjectNode) new ObjectMapper().readTree(original.index());
      PackWriter forged = new PackWriter();
      forged.writeTo(Channels.newChannel(bytes));
      forged.copy(original);
      change.make(index, forged);
      forged.finish(index.toString().getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }
}
