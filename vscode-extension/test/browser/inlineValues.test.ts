import { copyExample, scenario, withInventory, withLinkedList } from "./scenario";

scenario(
  "Inline values in Python follow moves into the past, and leave the note its line",
  withInventory,
  async (code) => {
    await code.open("inventory.py");
    await code.toggleBreakpoint(26);
    await code.startDebugging();
    await code.showsInline({ 24: "day = 1", 25: "day = 1" });
    await code.click("Continue");
    await code.showsInline({ 24: "day = 2", 25: "day = 2" });
    await code.click("Reverse");
    await code.showsInline({ 24: "day = 1", 25: "day = 1" });

    await code.run("Remove All Breakpoints");
    await code.click("Continue");
    await code.showsStop(20);
    await code.click("When Did This Change?");
    await code.answer("When Did This Change?", "stock");
    await code.showsStop(8);
    await code.showsNote("stock['nut']: 34 → 27");
    await code.showsInline({ 7: "item = 'nut', count = 7" });
    await code.screenshot("inline-python");
    await code.stop();
    await code.showsInline({});
  },
);

scenario(
  "Inline values in C, Perl and Octave",
  (folder) => {
    for (const example of ["ledger.pl", "cooling.m"]) {
      copyExample(example, folder);
    }
    withLinkedList(folder);
  },
  async (code) => {
    const stops: [string, number, Record<number, string>][] = [
      ["linked_list.c", 38, { 35: "value = 1", 36: "value = 1", 38: "value = 1" }],
      ["ledger.pl", 33, { 31: "$month = 1", 32: "$month = 1" }],
      [
        "cooling.m",
        18,
        {
          17: "floor_heat = 45",
          18: "rod = struct(heat = [20, 70, 90, 70, 20], wei…, floor_heat = 45",
        },
      ],
    ];
    for (const [file, line, values] of stops) {
      await code.open(file);
      await code.toggleBreakpoint(line);
      await code.startDebugging();
      await code.showsStop(line);
      await code.showsInline(values);
      await code.timeline.sliderSays(`${file}:${line}`);
      await code.screenshot(`inline-${file}`);
      await code.stop();
    }
  },
);
