// Prints how findBy and a join scale with the number of rows.

import { rooms } from "./masters/main.js";
import { MasterData } from "./masters/masterbelt_masterdata.js";

const ROUNDS = 7;
const LOOKUPS = 200_000;
const signal = new AbortController().signal;

/** The median processor time of one of the `steps` that `work` takes. A first round warms the compiler up. */
async function nanoseconds(steps: number, work: () => Promise<void>): Promise<string> {
  const times: number[] = [];
  for (let round = 0; round <= ROUNDS; round++) {
    const start = process.cpuUsage();
    await work();
    const { user, system } = process.cpuUsage(start);
    times.push(((user + system) * 1000) / steps);
  }
  const median = times.slice(1).sort((a, b) => a - b)[ROUNDS >> 1] ?? NaN;
  return `${median.toFixed(0)} ns`;
}

/** Looks up `distinct` keys that are spread over the table, again and again. */
async function lookUp(data: MasterData, size: number, distinct: number): Promise<void> {
  for (let i = 0; i < LOOKUPS; i++) {
    const id = ((i * 7919) % distinct) * (size / distinct);
    if ((await rooms.findBy(data, signal, id))?.id !== id) {
      throw new Error(`room ${id} was not found`);
    }
  }
}

async function join(data: MasterData, size: number): Promise<void> {
  for (let joined = 0; joined < 1_000_000; joined += size) {
    if ((await rooms.joinNext(rooms).toArray(data, signal)).length !== size) {
      throw new Error("the join lost rows");
    }
  }
}

async function main(): Promise<void> {
  const figures: Record<string, Record<string, string>> = {};
  for (const size of [1_000, 10_000, 100_000, 1_000_000]) {
    const data = new MasterData(Array.from({ length: size }, (_, id) => ({ id, next_id: (id * 7919) % size })));
    figures[`${size} rows`] = {
      "findBy, 1,000 keys": await nanoseconds(LOOKUPS, () => lookUp(data, size, 1_000)),
      "findBy, any key": await nanoseconds(LOOKUPS, () => lookUp(data, size, size)),
      "join, per row": await nanoseconds(1_000_000, () => join(data, size)),
    };
  }
  console.table(figures);
}

void main();
