package org.urdb.adapter.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.urdb.adapter.support.DapClient;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;
import org.urdb.adapter.support.Recordings;
import org.urdb.agent.SessionFolder;
import org.urdb.agent.Trees;
import org.urdb.core.DebugException;
import org.urdb.live.pack.Extent;
import org.urdb.live.pack.PackReader;
import org.urdb.live.pack.PackWriter;

/** Whatever is done to a recording, it is opened or refused in words, and nothing escapes. */
class FuzzIT {
  private static final long SEED = Long.getLong("urdb.seed", 1);
  private static final int TRIES = Integer.getInteger("urdb.tries", 1);
  private static final List<Object> ODD_VALUES =
      List.of(
          -1,
          0,
          1,
          4096,
          Integer.MAX_VALUE,
          Long.MAX_VALUE,
          Long.MIN_VALUE,
          "",
          "x",
          "/",
          "\0",
          "../../escaped",
          "/../../escaped",
          true,
          List.of(),
          Map.of());

  @TempDir static Path folder;
  private static Path sound;

  @BeforeAll
  static void record() {
    sound = folder.resolve("sound.urdb");
    Recordings.record(sound, folder, Programs.runnable(Programs.source("c/conformance.c")));
  }

  @Test
  void anyDamageToItsBytesIsFound(@TempDir Path own) throws IOException {
    byte[] whole = Files.readAllBytes(sound);
    Random random = new Random(SEED);
    for (int i = 0; i < 600 * TRIES; i++) {
      // The header and the table are small, and get as many tries as the rest.
      int near = random.nextInt(300);
      int at = List.of(near, whole.length - 1 - near, random.nextInt(whole.length)).get(i % 3);
      ByteArrayOutputStream damaged = new ByteArrayOutputStream();
      damaged.write(whole, 0, at);
      switch (random.nextInt(4)) {
        case 0 -> {}
        case 1 -> damaged.write(whole, at + 1, whole.length - at - 1);
        case 2 -> {
          damaged.write(random.nextInt());
          damaged.write(whole, at, whole.length - at);
        }
        default -> {
          damaged.write(whole[at] ^ (1 + random.nextInt(255)));
          damaged.write(whole, at + 1, whole.length - at - 1);
        }
      }
      Path file = Files.write(own.resolve("damaged"), damaged.toByteArray());
      assertThatThrownBy(() -> new Recording(file).close(), "try %d, at %d", i, at)
          .isInstanceOf(DebugException.class)
          .hasMessageMatching(".*(damaged|cut short).*");
    }
  }

  @Test
  @Timeout(value = 1, unit = TimeUnit.HOURS)
  void soIsNonsenseBehindSoundChecksums(@TempDir Path own) throws IOException {
    Random random = new Random(SEED);
    Path temporary = Files.createDirectories(own.resolve("deep/temporary"));
    Path file = own.resolve("forged");
    List<String> command =
        new ArrayList<>(List.of("env", "TMPDIR=" + temporary, "JDK_JAVA_OPTIONS=-Xmx200m"));
    command.addAll(Programs.urdb("dap"));
    int refused = 0;
    try (Debuggee debuggee = new Debuggee(file, new DapClient(command, true))) {
      for (int i = 0; i < 120 * TRIES; i++) {
        StringBuilder how = new StringBuilder("try " + i);
        Files.write(file, Forgery.with(sound, (index, pages) -> spoil(index, pages, random, how)));
        // Until it has been configured, a restart opens the file and runs nothing of its past.
        JsonNode answer =
            debuggee.client.response(
                debuggee.client.send("restart", "arguments", Map.of("recording", file.toString())));
        assertThat(answer.path("message").asText())
            .as("%s", how)
            .doesNotContain("fault in URDB", "java.");
        refused += answer.get("success").asBoolean() ? 0 : 1;
      }
    }
    assertThat(refused).isGreaterThan(30);
    assertThat(Trees.files(own)).containsExactly(file);
  }

  /**
   * Changes one value in the index, or some bytes of the history or of an image's list of pages.
   */
  private static void spoil(ObjectNode index, PackWriter pages, Random random, StringBuilder how)
      throws IOException {
    ObjectMapper json = new ObjectMapper();
    if (random.nextInt(3) == 0) {
      String name = random.nextBoolean() ? "history" : "image";
      ObjectNode owner = index.findParent(name);
      try (PackReader pack = new PackReader(sound)) {
        byte[] bytes = pack.read(json.treeToValue(owner.get(name), Extent.class));
        int at = random.nextInt(bytes.length);
        bytes[at] = (byte) random.nextInt();
        owner.set(
            name,
            json.valueToTree(pages.add(random.nextBoolean() ? bytes : Arrays.copyOf(bytes, at))));
        how.append(": ").append(name).append(" at ").append(at);
      }
      return;
    }
    Object odd = ODD_VALUES.get(random.nextInt(ODD_VALUES.size()));
    for (JsonNode parent = index; ; ) {
      int place = random.nextInt(parent.size());
      String name =
          parent.propertyStream().map(Map.Entry::getKey).skip(place).findFirst().orElse("");
      JsonNode child = parent.isArray() ? parent.get(place) : parent.get(name);
      how.append('/').append(name);
      if (!child.isEmpty() && random.nextInt(12) > 0) {
        parent = child;
        continue;
      }
      how.append(" = ").append(odd);
      if (parent instanceof ArrayNode array) {
        array.set(place, json.<JsonNode>valueToTree(odd));
      } else {
        ((ObjectNode) parent).set(name, json.valueToTree(odd));
      }
      return;
    }
  }

  @Test
  void registersThatAreSavedInAnotherLayoutAreRefused(@TempDir Path own) throws IOException {
    Path file = Files.write(own.resolve("forged"), Forgery.with(sound, FuzzIT::moveRegisters));
    assertThat(Programs.run(Programs.urdb("replay", file.toString()), "", 1))
        .contains("saves its registers in another layout");
  }

  private static void moveRegisters(ObjectNode index, PackWriter pages) throws IOException {
    ObjectMapper json = new ObjectMapper();
    try (PackReader pack = new PackReader(sound)) {
      for (JsonNode checkpoint : index.findParents("image")) {
        byte[] image = pack.read(json.treeToValue(checkpoint.get("image"), Extent.class));
        // The layout follows the entry and its argument.
        image[2 * Long.BYTES] ^= 64;
        ((ObjectNode) checkpoint).set("image", json.valueToTree(pages.add(image)));
      }
    }
  }

  @Test
  void noPathOrLinkLeadsOutOfOurFolder(@TempDir Path own) throws IOException {
    Path victim = Files.createDirectory(own.resolve("victim"));
    String upwards = "/..".repeat(20) + victim;
    List<Consumer<ObjectNode>> tricks =
        List.of(
            index -> ((ObjectNode) index.at("/files/0")).put("path", upwards + "/file"),
            index -> index.withArray("folders").add(upwards + "/folder"),
            index -> index.withObject("links").put(upwards + "/link", "/"),
            index -> index.withObject("links").put("/door", upwards).put("/door/link", "/"));
    for (Consumer<ObjectNode> trick : tricks) {
      Path file = Files.write(own.resolve("forged"), Forgery.withIndex(sound, trick));
      try (SessionFolder ours = new SessionFolder();
          Recording recording = new Recording(file)) {
        recording.unpackFiles(ours);
      } catch (DebugException refused) {
        assertThat(refused).hasMessageContaining("Cannot unpack");
      }
      assertThat(victim).isEmptyDirectory();
    }
  }
}
