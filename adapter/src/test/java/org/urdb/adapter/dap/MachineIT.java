package org.urdb.adapter.dap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.urdb.adapter.support.DapClient.map;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.urdb.adapter.support.Debuggee;
import org.urdb.adapter.support.Programs;

/** Memory, registers and instructions. */
class MachineIT {
  private static final String PROGRAM = "results/passes.c";

  @Test
  void memoryAndRegistersAreThoseOfTheMomentShown() {
    try (Debuggee program = inPass(3)) {
      String address =
          program.children(program.scope(0)).get("total").get("memoryReference").asText();
      assertThat(intAt(program, address)).isEqualTo(1 + 2);
      program.move("stepBack");
      program.move("stepBack");
      assertThat(intAt(program, address)).isEqualTo(1);
      program.move("stepIn");
      // The calling convention has the second argument in rsi.
      assertThat(program.values(program.scope(2)))
          .containsEntry("rsi", "0x2")
          .hasEntrySatisfying(
              "rip",
              rip ->
                  assertThat(rip)
                      .startsWith(
                          program.frames().get(0).get("instructionPointerReference").asText())
                      .contains("<add+"));
    }
  }

  @Test
  void theInstructionsAreTheFilesWithoutAnyPatch() {
    try (Debuggee program = inPass(3)) {
      program.move("stepBack");
      String here = program.frames().get(0).get("instructionPointerReference").asText();
      List<JsonNode> instructions =
          program
              .client
              .ask(
                  "disassemble",
                  "memoryReference",
                  here,
                  "instructionOffset",
                  -200,
                  "instructionCount",
                  400)
              .get("instructions")
              .valueStream()
              .toList();
      assertThat(instructions).hasSize(400);
      assertThat(
              instructions.stream().map(each -> Long.decode(each.get("address").asText())).toList())
          .isSorted()
          .doesNotHaveDuplicates();
      assertThat(instructions.get(200).get("address").asText()).isEqualTo(here);
      assertThat(instructions.get(200).get("line").asInt()).isEqualTo(program.line());
      String listing =
          Programs.run(
              List.of(
                  "objdump",
                  "--disassemble=main",
                  "--insn-width=15",
                  Programs.runnable(program.source).toString()),
              "");
      assertThat(
              instructions.stream()
                  .filter(each -> each.path("symbol").asText().equals("main"))
                  .map(each -> each.get("instructionBytes").asText()))
          .containsExactlyElementsOf(
              listing
                  .lines()
                  .filter(line -> line.contains(":\t"))
                  .map(line -> line.split("\t", -1)[1].strip())
                  .toList());
    }
  }

  @Test
  void whatCannotBeReadIsSaidSo() {
    try (Debuggee program = inPass(1)) {
      assertThat(
              program
                  .client
                  .ask("readMemory", "memoryReference", "0x0", "count", 16)
                  .get("unreadableBytes")
                  .asInt())
          .isEqualTo(16);
      assertThat(
              program
                  .client
                  .ask(
                      "disassemble",
                      "memoryReference",
                      "0x0",
                      "instructionOffset",
                      -2,
                      "instructionCount",
                      4)
                  .findValuesAsText("instruction"))
          .containsExactly("??", "??", "??", "??");
      assertThat(program.client.refusal("readMemory", "memoryReference", "total", "count", 4))
          .startsWith("memoryReference:");
      assertThat(program.client.refusal("readMemory", "memoryReference", "0x0", "count", -1))
          .startsWith("count:");
    }
    try (Debuggee program = Debuggee.launch("results/passes.py")) {
      program.start();
      assertThat(program.client.refusal("readMemory", "memoryReference", "0x0", "count", 4))
          .contains("Only C and C++");
    }
  }

  private static Debuggee inPass(int pass) {
    Debuggee program = Debuggee.of(PROGRAM, "supportsMemoryReferences", true).launching();
    program.setBreakpoints(
        List.of(map("line", program.line("body"), "hitCondition", Integer.toString(pass))));
    program.start();
    return program;
  }

  private static int intAt(Debuggee program, String address) {
    String data =
        program
            .client
            .ask("readMemory", "memoryReference", address, "count", 4)
            .get("data")
            .asText();
    return ByteBuffer.wrap(Base64.getDecoder().decode(data))
        .order(ByteOrder.LITTLE_ENDIAN)
        .getInt();
  }
}
