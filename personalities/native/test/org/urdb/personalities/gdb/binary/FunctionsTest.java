package org.urdb.personalities.gdb.binary;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class FunctionsTest {
  /** The symbols are those that readelf lists for test-programs/c/split.cpp, built by gcc 12. */
  @Test
  void joinsAMovedPartThatIsNamedAfterAnotherSymbolOfTheFunction() {
    ElfFile.Symbol moved = new ElfFile.Symbol("resize.cold", 0x1057, 0x1069);
    ElfFile.Symbol alias = new ElfFile.Symbol("set_size", 0x11b0, 0x11c8);
    Functions functions =
        new Functions(List.of(new ElfFile.Symbol("resize", 0x11b0, 0x11c8), moved, alias));
    assertThat(functions.all()).containsExactly(moved, alias);
    assertThat(functions.partsOf(alias)).containsExactly(moved, alias);
    assertThat(functions.partsOf(moved)).containsExactly(moved, alias);
  }
}
