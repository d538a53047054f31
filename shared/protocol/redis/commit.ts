/** The one atomic step of the ledger. `MemoryLedger` does the same without Redis. */
import type { Redis } from "ioredis";
import type { Outcome } from "../outcome.js";
import type { RunKeys } from "./keys.js";

const SCRIPT = `
local pending, accounts, deliveries = KEYS[1], KEYS[2], KEYS[3]
local cursor = 0
local function take() cursor = cursor + 1; return ARGV[cursor] end

-- First writer wins. A submission has no pending job, so its serial number stands in.
local job, serial = take(), tonumber(take())
if job ~= '' then
  if redis.call('HDEL', pending, job) == 0 then return false end
else
  if serial <= tonumber(redis.call('HGET', accounts, 'submissions') or '0') then return false end
  redis.call('HSET', accounts, 'submissions', serial)
end

local ready = {}
local function release(id, payload)
  redis.call('HSET', pending, id, payload)
  ready[#ready + 1] = id
end

local header, output = take(), take()
if header ~= '' then redis.call('XADD', deliveries, '*', 'header', header, 'output', output) end

for _ = 1, tonumber(take()) do
  local id = take()
  release(id, take())
end

for _ = 1, tonumber(take()) do
  local task = take() .. ':'
  local open = redis.call('HINCRBY', accounts, task .. 'open', take())
  redis.call('HINCRBYFLOAT', accounts, task .. 'cpuMs', take())
  redis.call('HINCRBY', accounts, task .. 'listed', take())
  redis.call('HINCRBY', accounts, task .. 'stops', take())
  local candidates, mergeId, merge = take(), take(), take()
  if candidates ~= '' then
    redis.call('HSET', accounts, task .. 'part' .. redis.call('HINCRBY', accounts, task .. 'parts', 1), candidates)
  end
  if mergeId ~= '' then redis.call('HSET', accounts, task .. 'mergeId', mergeId, task .. 'merge', merge) end
  if open == 0 then
    release(unpack(redis.call('HMGET', accounts, task .. 'mergeId', task .. 'merge')))
    redis.call('HSET', accounts, redis.call('HGET', accounts, task .. 'mergeId'), task)
  end
end

-- A committed merge closes its task's account.
local task = job ~= '' and redis.call('HGET', accounts, job)
if task then
  for part = 1, tonumber(redis.call('HGET', accounts, task .. 'parts') or '0') do
    redis.call('HDEL', accounts, task .. 'part' .. part)
  end
  for _, field in ipairs({'open', 'cpuMs', 'listed', 'stops', 'parts', 'mergeId', 'merge'}) do
    redis.call('HDEL', accounts, task .. field)
  end
  redis.call('HDEL', accounts, job)
end
return ready
`;

/** A job's id, or the serial number of a submission, counting from 1. */
export type Author = string | number;

export async function commit(redis: Redis, keys: RunKeys, author: Author, outcome: Outcome): Promise<string[] | null> {
  const { output, ...header } = outcome.delivery;
  const args: (string | number | Buffer)[] = typeof author === "string" ? [author, 0] : ["", author];
  args.push(header.results.length === 0 ? "" : JSON.stringify(header), asBuffer(output), outcome.children.length);
  for (const child of outcome.children) args.push(child.id, JSON.stringify(child));
  args.push(outcome.tallies.length);
  for (const { task, opened, cpuMs, listed, stopped, candidates, merge } of outcome.tallies) {
    args.push(task, opened, cpuMs, listed, stopped ? 1 : 0, candidates === null ? "" : asBuffer(candidates));
    args.push(merge?.id ?? "", merge === null ? "" : JSON.stringify(merge));
  }
  const ready = await redis.call("EVAL", [SCRIPT, 3, keys.pending, keys.accounts, keys.deliveries, ...args]);
  return Array.isArray(ready) ? ready : null;
}

function asBuffer({ buffer, byteOffset, byteLength }: Uint8Array): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}
