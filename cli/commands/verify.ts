import { counted, grouped, printable } from "../../shared/cases/index.js";
import { RunFolder, verify } from "../../shared/runs/index.js";
import { EXIT, type ExitStatus } from "../exit.js";
import { printIfRead } from "../terminal/streams.js";

const MAX_FAULTS_SHOWN = 50;

export function verifyFolder(path: string): ExitStatus {
  const folder = new RunFolder(path);
  let shown = 0;
  const { cases, unifiers, witnesses, countedOnly, unanswered, faults } = verify(folder, (message) => {
    if (shown++ < MAX_FAULTS_SHOWN) printIfRead(printable(message));
  });
  const verdict = faults === 0 ? "no faults" : counted(faults, "fault");
  const also = witnesses === 0 ? "" : ` and ${grouped(witnesses)} ${witnesses === 1 ? "witness" : "witnesses"}`;
  printIfRead(`checked ${counted(unifiers, "unifier")}${also} of ${counted(cases, "case")}: ${verdict}`);
  if (countedOnly > 0)
    printIfRead(`${counted(countedOnly, "case")} ran with --count or --decide, which leave no set to check`);
  if (unanswered > 0) printIfRead(`${counted(unanswered, "case")} had no full answer`);
  if (!folder.manifest.finished) printIfRead("the run is not finished");
  return faults > 0 ? EXIT.failed : folder.manifest.finished ? EXIT.ok : EXIT.incomplete;
}
