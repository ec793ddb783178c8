package org.urdb.personalities.gdb.binary;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.urdb.core.DebugException;
import org.urdb.personalities.Mangler;

/** A damaged executable is planned or refused in words. It never hangs or fills the memory. */
class DamagedFileTest {
  private static final Path SOURCE = Path.of("../test-programs/c/conformance.c").toAbsolutePath();
  private static final String COMPILE =
      "cc -g $0 -fdebug-prefix-map=\"$PWD\"=. -o \"$1\" conformance.c";
  private static final int HEADER_SIZE = 64;

  @ParameterizedTest
  @ValueSource(strings = {"-gdwarf-5", "-gdwarf-4", "-gz"})
  void isPlannedOrRefused(String flag, @TempDir Path folder)
      throws IOException, InterruptedException {
    Path program = folder.resolve("program");
    // With no trace of the checkout's path, a seed does the same damage anywhere.
    Process compiler =
        new ProcessBuilder("sh", "-c", COMPILE, flag, program.toString())
            .directory(SOURCE.getParent().toFile())
            .start();
    assertThat(compiler.waitFor()).isZero();
    byte[] whole = Files.readAllBytes(program);
    assertThat(isPlanned(whole)).isTrue();
    List<ElfFile.Range> parts = partsOf(whole);
    List<Boolean> verdicts = new ArrayList<>();
    Mangler.repeat(
        400,
        mangler -> {
          byte[] bytes = whole.clone();
          ElfFile.Range part = mangler.oneOf(parts);
          mangler.damage(bytes, (int) part.start(), (int) part.end());
          boolean isCut = mangler.random.nextInt(20) == 0;
          verdicts.add(
              isPlanned(
                  isCut ? Arrays.copyOf(bytes, mangler.random.nextInt(bytes.length)) : bytes));
        });
    assertThat(verdicts).contains(true, false);
  }

  private static boolean isPlanned(byte[] bytes) {
    try {
      ElfFile elf = ElfFile.of(ByteBuffer.wrap(bytes), SOURCE);
      Plan plan =
          new Plan(
              elf, new SourceFinder(SOURCE.getParent(), Map.of()), any -> true, StopRules.BY_JUMPS);
      List<FunctionPlan> all = IntStream.range(0, plan.functionCount()).mapToObj(plan::of).toList();
      return elf.data().start() > 0
          && plan.makesStops()
          && !new Instrumenter(all, 1L << 32, (1L << 32) - (1 << 20), 0).patches().isEmpty();
    } catch (DebugException refused) {
      return false;
    }
  }

  /** The header, its two tables, and each section that is not loaded as data. */
  private static List<ElfFile.Range> partsOf(byte[] bytes) {
    ByteBuffer file = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int table = (int) file.getLong(40);
    Stream<ElfFile.Range> tables =
        Stream.of(
            new ElfFile.Range(0, HEADER_SIZE),
            new ElfFile.Range(
                HEADER_SIZE, HEADER_SIZE + (long) file.getChar(54) * file.getChar(56)),
            new ElfFile.Range(table, bytes.length));
    Stream<ElfFile.Range> sections =
        Stream.iterate(table, at -> at < bytes.length, at -> at + file.getChar(58))
            .filter(at -> (file.getLong(at + 8) & 6) != 2 && file.getLong(at + 32) > 0)
            .map(
                at ->
                    new ElfFile.Range(
                        file.getLong(at + 24), file.getLong(at + 24) + file.getLong(at + 32)));
    return Stream.concat(tables, sections).toList();
  }
}
