import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { DebugProtocol } from "@vscode/debugprotocol";
import { compileLinkedList, INVENTORY, LINKED_LIST, scratchFolder, URDB } from "./checkout";
import { assertAt, Client } from "./client";

test("Microsoft's client: Python, from a breakpoint to the crash, back, and to the end", async (t) => {
  const client = await Client.open(t);
  let stop = await client.stopAfter(() =>
    client.hitBreakpoint({ program: INVENTORY }, { path: INVENTORY, line: 27 }),
  );
  const { threadId } = stop;
  assertAt(stop, 27, { day: "1" });
  assertAt(await client.stopAfter(() => client.stepInRequest({ threadId })), 8, { item: "'nut'" });
  assertAt(await client.stopAfter(() => client.stepBackRequest({ threadId })), 27, { day: "1" });

  await client.setBreakpointsRequest({ source: { path: INVENTORY }, breakpoints: [] });
  stop = await client.stopAfter(() => client.continueRequest({ threadId }));
  assert.equal(stop.reason, "exception");
  assert.equal((await client.exceptionInfoRequest({ threadId })).body.exceptionId, "TypeError");
  const { frameId } = stop;
  const { targets } = (await client.completionsRequest({ text: "shipp", column: 6, frameId })).body;
  assert.deepEqual(
    targets.map(({ label }) => label),
    ["shipped"],
  );

  const expression = "stock['washer']";
  stop = await client.stopAfter(async () => {
    const answer = await client.customRequest("reverseWatch", { threadId, expression });
    const { before, after } = answer.body as Record<string, unknown>;
    assert.deepEqual([before, after], ["51", "'114'"]);
  });
  assertAt(stop, 14, { count: "63" });

  await client.setBreakpointsRequest({
    source: { path: INVENTORY },
    breakpoints: [{ line: 26, condition: "day == 4" }],
  });
  stop = await client.stopAfter(() => client.reverseContinueRequest({ threadId }));
  assertAt(stop, 26, { day: "4" });
  assertAt(await client.stopAfter(() => client.continueRequest({ threadId })), 20);
  stop = await client.stopAfter(() => client.continueRequest({ threadId }));
  assert.equal(stop.reason, "exit");

  const [exited] = await Promise.all([
    client.waitForEvent("exited"),
    client.waitForEvent("terminated"),
    client.continueRequest({ threadId }),
  ]);
  assert.equal((exited as DebugProtocol.ExitedEvent).body.exitCode, 1);
});

test("Microsoft's client: C over a port, with a data breakpoint both ways", async (t) => {
  const adapter = spawn(URDB, ["dap", "--port", "0"], { stdio: ["ignore", "ignore", "pipe"] });
  try {
    const [greeting] = (await once(createInterface(adapter.stderr), "line")) as [string];
    const client = await Client.open(t, { port: Number(/:(\d+)/.exec(greeting)?.[1]) });
    const program = compileLinkedList(scratchFolder(t));
    const stop = await client.stopAfter(() =>
      client.hitBreakpoint({ program }, { path: LINKED_LIST, line: 44 }),
    );
    const { threadId, frameId } = stop;
    const { dataId } = (await client.dataBreakpointInfoRequest({ name: "head", frameId })).body;
    assert(dataId);
    await client.setDataBreakpointsRequest({ breakpoints: [{ dataId }] });

    const back = () => client.stopAfter(() => client.reverseContinueRequest({ threadId }));
    assertAt(await back(), 26, { value: "60" });
    assertAt(await back(), 26, { value: "59" });
    const forward = await client.stopAfter(() => client.continueRequest({ threadId }));
    assert.equal(forward.reason, "data breakpoint");
    assert.equal(await client.evaluate("head->value", forward), "59");
    await client.stop();
  } finally {
    adapter.kill();
  }
});
