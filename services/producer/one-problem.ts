/** Solves one problem on several processes or workers, with no run folder. Results are passed on as they arrive. */

import { gunzipSync } from "node:zlib";
import type { Logger } from "pino";
import type { Row, Subject } from "../../shared/cases/index.js";
import { defaultConcurrency } from "../../shared/host/index.js";
import type { CaseOptions, RunOptions } from "../../shared/options/index.js";
import type { UnifierFormat } from "../../shared/solver/index.js";
import { Spool } from "../../shared/suites/index.js";
import { exchangeJobs } from "./exchange/exchange.js";
import { openTransport } from "./exchange/open-transport.js";
import type { Store } from "./exchange/store.js";
import { newRunId } from "./plan/manifest.js";
import { linkTo } from "./plan/plan.js";

export interface UnifierStream {
  readonly format: UnifierFormat;
  /** Takes whole lines. */
  unifiers(lines: Uint8Array): void;
  rows(rows: readonly Row[]): void;
  onLargeSet(count: string): void;
  onWait(): void;
}

export async function solveAcross(
  subject: Subject,
  options: CaseOptions & RunOptions,
  stream: UnifierStream,
  { signal, log }: { readonly signal: AbortSignal; readonly log: Logger },
): Promise<void> {
  const { kappa: kappas, concurrency = defaultConcurrency(options.memory) } = options;
  const link = await linkTo(options, newRunId(), log);
  const description = { name: "solve", startedAt: new Date().toISOString(), cases: kappas.length, solved: 0 };
  const transport = await openTransport(link, description, concurrency, log);
  const store = streamStore(stream, options.limit);
  try {
    const spool = new Spool();
    spool.add({ ...subject, kappas, options });
    await exchangeJobs({
      runOrder: spool.finish().runOrder,
      store,
      transport,
      signal,
      onWait: () => stream.onWait(),
      onLargeSet: (_, count) => stream.onLargeSet(count),
    });
  } finally {
    await transport.erase();
    transport.close();
    link?.cluster.close();
  }
}

const LINE_END = 0x0a;

/** A store that passes everything on to a stream, and keeps nothing. */
function streamStore(stream: UnifierStream, limit: number): Store {
  // Branch jobs that run side by side can together list more than the limit.
  let room = limit;
  return {
    format: stream.format,
    addUnifiers(members) {
      const lines = members.length === 0 ? members : gunzipSync(members);
      let end = 0;
      for (; end < lines.length && room > 0; room--) end = lines.indexOf(LINE_END, end) + 1;
      if (end > 0) stream.unifiers(lines.subarray(0, end));
      return 0;
    },
    addRows: (_position, rows) => stream.rows(rows.map(({ stored: _stored, ...row }) => row)),
  };
}
