// Prints how findBy and a join scale with the number of rows, beside plain code that does the same work.

import { execFileSync } from "node:child_process";
import { type RoomsRecord, rooms } from "./masters/main.js";
import { MasterData } from "./masters/masterbelt_masterdata.js";

const SIZES = [1_000, 100_000, 1_000_000];
const ROUNDS = 5;
const FEWEST_STEPS = 200_000;
const signal = new AbortController().signal;

/** Nanoseconds, by what was timed. */
type Figures = Record<string, number>;

let seed = 1;

/** Gives every integer from 1 to 2^31 - 2 before it repeats one. */
function random(): number {
  seed = (seed * 48271) % 0x7fff_ffff;
  return seed | 0;
}

function shuffled(ids: readonly number[]): number[] {
  const result = [...ids];
  for (let i = result.length - 1; i > 0; i--) {
    const other = random() % (i + 1);
    [result[i], result[other]] = [result[other] as number, result[i] as number];
  }
  return result;
}

/** The median processor time of one of the `steps` that `work` takes. A first round warms the compiler up. */
async function nanoseconds(steps: number, work: () => Promise<void>): Promise<number> {
  const repeats = Math.ceil(FEWEST_STEPS / steps);
  const times: number[] = [];
  for (let round = 0; round <= ROUNDS; round++) {
    const start = process.cpuUsage();
    for (let repeat = 0; repeat < repeats; repeat++) {
      await work();
    }
    const { user, system } = process.cpuUsage(start);
    times.push(((user + system) * 1000) / (steps * repeats));
  }
  return Math.round(times.slice(1).sort((a, b) => a - b)[ROUNDS >> 1] ?? NaN);
}

function timeLookups(ids: readonly number[], find: (id: number) => Promise<RoomsRecord | undefined>): Promise<number> {
  return nanoseconds(ids.length, async () => {
    for (const id of ids) {
      if ((await find(id))?.id !== id) {
        throw new Error(`room ${id} was not found`);
      }
    }
  });
}

function timeJoin(size: number, join: () => Promise<readonly object[]>): Promise<number> {
  return nanoseconds(size, async () => {
    if ((await join()).length !== size) {
      throw new Error("the join lost rows");
    }
  });
}

/** An array for consecutive ids, and a `Map` for others. */
function plainLookup(records: readonly RoomsRecord[], isConsecutive: boolean): (id: number) => RoomsRecord | undefined {
  if (isConsecutive) {
    return (id) => records[id - 1];
  }
  const byId = new Map(records.map((record) => [record.id, record]));
  return (id) => byId.get(id);
}

async function measure(isConsecutive: boolean, size: number): Promise<Figures> {
  const ids = Array.from({ length: size }, (_, row) => (isConsecutive ? row + 1 : random()));
  const records = shuffled(ids).map((next_id, row) => ({ id: ids[row] as number, next_id }));
  const someIds = shuffled(ids.filter((_, row) => row % (size / 1_000) === 0));
  const allIds = shuffled(ids);
  const data = new MasterData(records);
  const plain = plainLookup(records, isConsecutive);
  const findBy = (id: number): Promise<RoomsRecord | undefined> => rooms.findBy(data, signal, id);
  const findPlainly = async (id: number): Promise<RoomsRecord | undefined> => plain(id);
  return {
    "findBy, 1,000 keys": await timeLookups(someIds, findBy),
    "plain, 1,000 keys": await timeLookups(someIds, findPlainly),
    "findBy, every key": await timeLookups(allIds, findBy),
    "plain, every key": await timeLookups(allIds, findPlainly),
    "join, per row": await timeJoin(size, () => rooms.joinNext(rooms).toArray(data, signal)),
    "plain join, per row": await timeJoin(size, async () => records.map((left) => ({ left, right: plain(left.next_id) }))),
  };
}

/** Each table gets a process of its own, since a large one changes the heap for good. */
function printTable(script: string): void {
  const table: Record<string, Record<string, string>> = {};
  for (const ids of ["consecutive", "scattered"]) {
    for (const size of SIZES) {
      const output = execFileSync(process.execPath, [script, ids, `${size}`], { encoding: "utf8" });
      for (const [name, time] of Object.entries(JSON.parse(output) as Figures)) {
        (table[`${ids} ids: ${name}`] ??= {})[`${size.toLocaleString("en")} rows`] = `${time} ns`;
      }
    }
  }
  console.table(table);
}

async function main([script = "", ids, size]: readonly string[]): Promise<void> {
  if (ids === undefined) {
    printTable(script);
  } else {
    console.log(JSON.stringify(await measure(ids === "consecutive", Number(size))));
  }
}

void main(process.argv.slice(1));
