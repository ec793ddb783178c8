package org.urdb.personalities.gdb;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.urdb.personalities.Mangler;

/** The tracer trusts the code that it gets, so a listing is translated soundly or not at all. */
class ConditionsTest {
  private static final String LISTING =
      """
      0x1149
      Reg mask: 40
        0  reg 6
        3  const8 236
        5  ext 8
        7  add
        8  ref32
        9  if_goto 17
       12  const64 -1
       14  goto 19
       17  const8 1
       19  end
      """;

  @Test
  void jumpsGoByInstructionAndReadsKeepTheirWidth() {
    assertThat(readable(Conditions.translate(LISTING)))
        .containsExactly(
            "reg 6",
            "const 236",
            "ext 8",
            "add 0",
            "ref 32",
            "if_goto 8",
            "const -1",
            "goto 9",
            "const 1",
            "end 0");
  }

  @Test
  void anInstructionThatIsNotUnderstoodIsNotLeftOut() {
    for (String other : List.of("ref_float", "<bad opcode 7f>", "printf \"%d\", 1 args")) {
      assertThat(Conditions.translate(LISTING.replace("add", other))).as(other).isEmpty();
    }
  }

  @Test
  void whatIsMadeOfADamagedListingEnds() {
    List<String> pieces = List.of("\n", " ", "0", "3", "-", "9".repeat(20), "goto", "ref", "end");
    Mangler.repeat(
        1000,
        mangler -> {
          List<String> code = readable(Conditions.translate(mangler.edit(LISTING, pieces)));
          for (int i = 0; i < code.size(); i++) {
            String[] words = code.get(i).split(" ", 2);
            if (words[0].endsWith("goto")) {
              assertThat(Long.parseLong(words[1])).isStrictlyBetween((long) i, (long) code.size());
            } else if (words[0].equals("ref")) {
              assertThat(words[1]).isIn("8", "16", "32", "64");
            }
            assertThat(i < code.size() - 1 || words[0].equals("end")).as("%s ends", code).isTrue();
          }
        });
  }

  private static List<String> readable(List<Long> code) {
    return IntStream.range(0, code.size() / 2)
        .mapToObj(
            i -> Conditions.OPERATIONS.get(code.get(2 * i).intValue()) + " " + code.get(2 * i + 1))
        .toList();
  }
}
