import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { MatchStatus, resultSigner, signResult } from "../../../sdk";
import { uint } from "../../../sdk/core/input";
import { printWarning } from "../../fixtures";
import { homeWinFinalPrice } from "../../fixtures/homeWin";
import { withProgress } from "../../terminal";
import { dayOf, nextBlockTime } from "../../time";
import { UserError } from "../../userError";
import { connectOperator, type Operator } from "../common/connect";
import { readRecords, readRecordsIfAny, type RecordFile, writeRecords } from "../common/records";
import { type ListedMatch, Listing } from "./listing";
import { type FileArgs, readDistinctFixtures } from "./rows";

interface Result {
  matchId: bigint;
  finalPrice: bigint;
  revision: bigint;
}

interface SignedResult extends Result {
  signature: string;
}

/** A result in the file that the chain does not have yet. */
interface Due {
  line: number;
  match: ListedMatch;
  result: Result;
}

export async function signResults(hre: HardhatRuntimeEnvironment, args: FileArgs & { out: string }): Promise<void> {
  const operator = await connectOperator(hre);
  const file = signaturesFile(args.out, operator);
  const signed = new Map(readRecordsIfAny(file, parseSignature).map((entry) => [entry.signature, entry]));
  const due = await dueResults(hre, operator, args);

  let count = 0;
  await withProgress("Results signed", due, async (entry) => {
    const own = await signLocally(operator, entry);
    for (const signature of own) signed.set(signature, { ...entry.result, signature });
    if (own.length > 0) count++;
  });
  if (count === 0 && due.length > 0)
    throw new UserError("None of this network's accounts is a grader of these matches.");

  writeRecords(file, [...signed.values()]);
  console.log(`Signed ${count} of ${due.length} results, into ${args.out}.`);
}

export async function submitResults(
  hre: HardhatRuntimeEnvironment,
  args: FileArgs & { signatures: string[] },
): Promise<void> {
  const operator = await connectOperator(hre);
  const { exchange } = operator;
  const received = new Map<bigint, string[]>();
  for (const { matchId, signature } of args.signatures.flatMap((path) =>
    readRecords(signaturesFile(path, operator), parseSignature),
  )) {
    received.set(matchId, [...(received.get(matchId) ?? []), signature]);
  }
  const due = await dueResults(hre, operator, args);

  const short: string[] = [];
  await withProgress("Results handled", due, async (entry) => {
    const { line, match, result } = entry;
    // A signature over another result or revision recovers to a stranger, and so drops out here.
    const candidates = [...(received.get(match.matchId) ?? []), ...(await signLocally(operator, entry))];
    const bySigner = new Map(
      candidates.map((signature) => [resultSigner(exchange.domain, result, signature), signature]),
    );
    const signatures = match.graders.flatMap((grader) => bySigner.get(grader) ?? []);

    if (signatures.length >= match.quorum) await exchange.submitResult(match, result.finalPrice, signatures);
    else short.push(`Line ${line}: ${signatures.length} of the ${match.quorum} signatures that this result needs.`);
  });

  console.log(`Submitted ${due.length - short.length} results. Run results:finalize in 24 hours.`);
  if (short.length > 0)
    throw new UserError(`${short.join("\n")}\nPass the files that the other graders wrote with results:sign.`);
}

async function dueResults(hre: HardhatRuntimeEnvironment, { exchange }: Operator, args: FileArgs): Promise<Due[]> {
  const played = new Map(
    [...(await readDistinctFixtures(args, ["result"]))].filter(([, fixture]) => fixture.result !== undefined),
  );
  const listing = new Listing(hre, exchange, args);
  const listed = [...played.keys()].flatMap((key) => listing.matches.get(key) ?? []);
  if (listed.length === 0 && played.size > 0) {
    throw new UserError(`None of the file's played matches is in ${listing.file.path}. List them with matches:list.`);
  }
  const matches = new Map((await listing.withStates(listed)).map((match) => [match.fixture, match]));

  const due: Due[] = [];
  const today = dayOf(await nextBlockTime(hre));
  for (const [key, fixture] of played) {
    const { line } = fixture;
    const match = matches.get(key);
    if (!match) {
      console.log(`Skipped line ${line}: no match with this date and these teams is listed.`);
      continue;
    }
    const finalPrice = homeWinFinalPrice(fixture);
    const status: MatchStatus = Number(match.state.status);
    if (status >= MatchStatus.GradedPending && match.state.price === finalPrice) continue;
    if (status === MatchStatus.Finalized) {
      console.log(`Skipped line ${line}: the match is already final, with another result.`);
      continue;
    }
    if (fixture.date > today) printWarning(`Line ${line} has a result ahead of time: its match is on ${fixture.date}.`);
    if (status === MatchStatus.GradedPending) console.log(`Line ${line} corrects the result that is pending.`);
    due.push({ line, match, result: { matchId: match.matchId, finalPrice, revision: match.state.nextRevision } });
  }
  return due;
}

function signLocally({ accounts, exchange }: Operator, { match, result }: Due): Promise<string[]> {
  const graders = accounts.filter((account) => match.graders.includes(account.address));
  return Promise.all(graders.map((grader) => signResult(grader, exchange.domain, result)));
}

function signaturesFile(path: string, { exchange }: Operator): RecordFile {
  return { path, kind: "signatures", contract: exchange.address };
}

function parseSignature({ matchId, finalPrice, revision, signature }: SignedResult): SignedResult {
  return {
    matchId: uint("matchId", matchId),
    finalPrice: uint("finalPrice", finalPrice),
    revision: uint("revision", revision),
    signature,
  };
}
