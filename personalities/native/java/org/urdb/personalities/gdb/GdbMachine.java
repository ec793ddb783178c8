package org.urdb.personalities.gdb;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.urdb.agent.Machine;
import org.urdb.personalities.HelperView;
import org.urdb.personalities.Json;

/** Asks gdb_machine.py. */
record GdbMachine(HelperView view) implements Machine {
  @Override
  public Map<String, String> places(long thread) {
    return ask(Json.request("places").put("thread", thread))
        .propertyStream()
        .collect(Collectors.toMap(Map.Entry::getKey, each -> each.getValue().asText()));
  }

  @Override
  public byte[] read(long address, int count) {
    return HexFormat.of().parseHex(ask(at("memory", address, count)).asText());
  }

  @Override
  public List<Instruction> disassemble(long address, int skipped, int count) {
    return Json.bindAll(
        ask(at("instructions", address, count).put("skipped", skipped)), Instruction.class);
  }

  private static ObjectNode at(String name, long address, int count) {
    return Json.request(name).put("address", Long.toHexString(address)).put("count", count);
  }

  private JsonNode ask(ObjectNode request) {
    return view.readForCertain(request, "That memory cannot be shown");
  }
}
