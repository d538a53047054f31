/** `solve` across solver processes or workers: a run of one problem whose results go to the screen. */
import { availableParallelism } from "node:os";
import { gunzipSync } from "node:zlib";
import { newRunId, produce, type Store } from "../../services/producer/index.js";
import { localWorker } from "../../services/worker/index.js";
import type { Row, Subject } from "../../shared/cases/index.js";
import { DEFAULT_CASE_OPTIONS, overlay } from "../../shared/options/index.js";
import { MemoryTransport, RedisTransport } from "../../shared/protocol/index.js";
import { bindingsAsText } from "../../shared/solver/index.js";
import { inRunningOrder } from "../../shared/suites/index.js";
import { CommandError, EXIT } from "../exit.js";
import { openLog } from "../terminal/log.js";
import { PRESENTERS } from "../terminal/presenters.js";
import { stopSignal } from "../terminal/signals.js";
import { linkTo } from "./follow.js";
import type { SolveOptions } from "./solve.js";

/** Jobs travel as JSON, which has no infinity. */
const UNLIMITED = Number.MAX_SAFE_INTEGER;

export async function solveSpread(subject: Subject, kappas: readonly number[], given: SolveOptions): Promise<Row[]> {
  const { engine = "algebraic", count, memory, repeat, split, limit = UNLIMITED, timeout = UNLIMITED } = given;
  const options = overlay(DEFAULT_CASE_OPTIONS, { engine: [engine], count, limit, timeout, memory, split, repeat });
  const log = openLog("producer", "warn");
  const link = await linkTo(given, newRunId(), log);
  const transport =
    link === undefined
      ? new MemoryTransport(localWorker(given.concurrency ?? availableParallelism(), log))
      : await RedisTransport.begin(link, {
          name: "solve",
          startedAt: new Date().toISOString(),
          cases: kappas.length,
          solved: 0,
        });
  const signal = stopSignal();
  let rows: Row[] = [];
  try {
    await produce({
      entries: inRunningOrder([{ ...subject, kappas, options, position: 0 }]),
      store: screen(given, limit),
      transport,
      signal,
      onRows(own) {
        rows = own.map(({ stored: _stored, ...row }) => row);
      },
    });
  } finally {
    await transport.erase();
    transport.close();
    link?.cluster.close();
  }
  if (signal.aborted) throw new CommandError(EXIT.incomplete, "interrupted");
  return rows;
}

function screen({ format }: SolveOptions, limit: number): Store {
  const presenter = PRESENTERS[format];
  let room = limit;
  return {
    rowsAt: () => 0,
    addUnifiers(members) {
      const lines = members.length === 0 ? [] : gunzipSync(members).toString().split("\n").slice(0, -1).slice(0, room);
      room -= lines.length;
      const texts =
        presenter.format === "jsonl" ? lines : lines.map((line) => bindingsAsText(JSON.parse(line).unifier));
      if (texts.length > 0) presenter.unifiers(Buffer.from(`${texts.join("\n")}\n`));
      return 0;
    },
    addWorker() {},
    addRows() {},
    sync() {},
    finish() {},
  };
}
