package org.urdb.adapter.saving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.adapter.session.Places;
import org.urdb.agent.Storage;
import org.urdb.agent.View;
import org.urdb.core.Halt;
import org.urdb.core.Landmark;
import org.urdb.core.Moment;
import org.urdb.core.Snapshot;
import org.urdb.core.Step;
import org.urdb.core.Waypoint;

/** The saved folder, with plain files in place of images. */
class SavedSessionTest {
  @TempDir Path folder;

  private static SavedSession.Contents contents() {
    Moment first = new Moment(1, 1, 0);
    Moment last = new Moment(7, 1, 0);
    Landmark site = new Landmark(6, List.of(2L, -1L, 3L, 0L));
    Halt halt =
        new Halt(
            Halt.Cause.MATCH,
            Set.of(Halt.Flag.AT_STOP),
            site,
            first,
            4,
            1,
            Duration.ofNanos(1500),
            0,
            "");
    Storage.Stored image = new Storage.Stored("image-1", halt);
    Snapshot<Storage.Stored> timeline =
        new Snapshot<>(
            first,
            List.of(new Waypoint(last, halt, site, true, false)),
            List.of(new Snapshot.Fingerprint(last, -5)),
            List.of(new Snapshot.Kept<>(first, image, 9, 0, true)),
            List.of(new Step(first, last, 4, false, Set.of(4L))),
            List.of(first),
            last);
    Places.Place mark =
        new Places.Place("mark", last, new View.Frame("[1, 0]", "main", "/src/a.c", 3, true));
    return new SavedSession.Contents(
        new ObjectMapper().createObjectNode().put("program", "a"),
        "/tmp/urdb-1-2",
        "[]",
        image,
        timeline,
        List.of(mark),
        List.of());
  }

  private void save(String image) {
    SavedSession.save(
        folder,
        new CodeDigests(),
        images -> {
          try {
            Files.writeString(images.resolve("image"), image);
          } catch (IOException failure) {
            throw new UncheckedIOException(failure);
          }
          return contents();
        });
  }

  @Test
  void theFirstFormatStillOpensWhole() throws IOException {
    try (InputStream stored = getClass().getResourceAsStream("format-1.json")) {
      Files.copy(stored, folder.resolve(Manifest.NAME));
    }
    assertThat(SavedSession.open(folder).contents()).isEqualTo(contents());
  }

  @Test
  void aSaveReplacesTheEarlierOneOnlyOnceItIsWhole() {
    save("first");
    assertThatThrownBy(
            () ->
                SavedSession.save(
                    folder,
                    new CodeDigests(),
                    images -> {
                      throw new UncheckedIOException(new IOException("No space left on device"));
                    }))
        .hasMessageContaining("No space left");
    assertThat(SavedSession.open(folder).images().resolve("image")).hasContent("first");
    save("second");
    assertThat(SavedSession.open(folder).images().resolve("image")).hasContent("second");
    assertThat(SavedSession.open(folder).contents()).isEqualTo(contents());
    assertThat(folder.toFile().list()).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"notes.txt", "manifest.json"})
  void aFolderWithTheUsersFilesIsLeftAlone(String name) throws IOException {
    Files.writeString(folder.resolve(name), "mine");
    assertThatThrownBy(() -> save("image")).hasMessageContaining("holds other files");
    assertThat(folder.toFile().list()).containsExactly(name);
    assertThat(folder.resolve(name)).hasContent("mine");
  }

  @ParameterizedTest
  @CsvSource({
    "'\"format\" : 2','\"format\" : 3',has format 3",
    "main,mian,is damaged",
    "{,[,is damaged"
  })
  void aChangedManifestIsRefusedByName(String from, String to, String why) throws IOException {
    save("image");
    Path manifest = folder.resolve(Manifest.NAME);
    Files.writeString(manifest, Files.readString(manifest).replace(from, to));
    assertThatThrownBy(() -> SavedSession.open(folder)).hasMessageContaining(manifest + " " + why);
  }
}
