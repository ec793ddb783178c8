package org.urdb.adapter.saving;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.zip.CRC32;
import org.urdb.core.DebugException;
import org.urdb.core.Landmark;
import org.urdb.core.Moment;
import org.urdb.core.Position;

/**
 * The file that says what a saved debug session is made of. docs/dmtcp.md describes the format.
 *
 * @param images the name of the folder that holds the checkpoints
 * @param files the checksum of each file in that folder
 * @param code the digest of each file of the program
 */
record Manifest(
    int format,
    String images,
    Map<String, Long> files,
    Map<String, String> code,
    SavedSession.Contents contents) {
  static final int FORMAT = 2;
  static final String NAME = "manifest.json";

  @JsonTypeInfo(use = JsonTypeInfo.Id.DEDUCTION)
  @JsonSubTypes({@JsonSubTypes.Type(Moment.class), @JsonSubTypes.Type(Landmark.class)})
  private interface ByItsFields {}

  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .disable(MapperFeature.AUTO_DETECT_IS_GETTERS)
          .addMixIn(Position.class, ByItsFields.class)
          .addModule(
              new SimpleModule()
                  .addSerializer(Duration.class, ToStringSerializer.instance)
                  .addDeserializer(
                      Duration.class,
                      new JsonDeserializer<>() {
                        @Override
                        public Duration deserialize(JsonParser text, DeserializationContext context)
                            throws IOException {
                          return Duration.parse(text.getText());
                        }
                      }))
          .build();

  /** The last field is the checksum of the others, as they are written without spaces. */
  byte[] toBytes() throws IOException {
    ObjectNode tree = JSON.valueToTree(this);
    return JSON.writerWithDefaultPrettyPrinter()
        .writeValueAsBytes(tree.put("checksum", checksumOf(tree)));
  }

  static Manifest read(Path file) {
    try {
      if (!(JSON.readTree(file.toFile()) instanceof ObjectNode tree)
          || !tree.path("format").isInt()) {
        throw damaged(file);
      }
      if (tree.get("format").asInt() > FORMAT) {
        throw new DebugException(
            "resume: %s has format %s, and this URDB reads up to %d. Upgrade URDB."
                .formatted(file, tree.get("format"), FORMAT));
      }
      JsonNode stated = tree.remove("checksum");
      if (stated == null || stated.asLong() != checksumOf(tree)) {
        throw damaged(file);
      }
      return JSON.treeToValue(tree, Manifest.class);
    } catch (IOException unreadable) {
      throw damaged(file);
    }
  }

  static DebugException damaged(Path file) {
    return new DebugException("resume: " + file + " is damaged or missing.");
  }

  private static long checksumOf(JsonNode tree) {
    CRC32 checksum = new CRC32();
    checksum.update(tree.toString().getBytes(UTF_8));
    return checksum.getValue();
  }
}
