/** Every change to a ledger is one of these atomic scripts. Each is safe to send twice. */

import { RUN_KEYS, RUN_LIFETIME_MS } from "./keys.js";
import { MAX_BACKLOG_BYTES } from "./room.js";
import { EVEN_IF_FULL, Script } from "./script.js";

/** A run has this many tickets at most, or two for each solver slot. So runs take turns in the queue. */
const MIN_TICKETS = 16;

/** A run ends once this many jobs in a row could not be committed. */
const MAX_REFUSALS = 5;

/** A producer that was heard from this lately may still come to look for its run. */
const TOMBSTONE_MS = 3_600_000;

/** Until a run has had this much solver time, its tickets go first. So a small run is soon done. */
const HEAD_START_MS = 5000;

const PRELUDE = `
local ${RUN_KEYS.join(", ")}, slots, runs = unpack(KEYS)
local args, cursor = ARGV, 0
local function take() cursor = cursor + 1; return args[cursor] end
local function counter(field) return tonumber(redis.call('HGET', meta, field) or '') or 0 end
local function now() local time = redis.call('TIME'); return time[1] * 1000 + math.floor(time[2] / 1000) end

local function renew()
  for _, key in ipairs({${RUN_KEYS.join(", ")}, runs}) do redis.call('PEXPIRE', key, ${RUN_LIFETIME_MS}) end
end

local function backlogLimit() return tonumber(redis.call('HGET', meta, 'backlogLimit') or '') or ${MAX_BACKLOG_BYTES} end

local function isHeld()
  return counter('written') - counter('saved') >= backlogLimit()
end

-- Drops all work, and returns the jobs whose tickets are void.
local function halt(state, cause)
  local void = redis.call('SMEMBERS', admitted)
  redis.call('UNLINK', pending, waiting, admitted, accounts, parcels)
  redis.call('HSET', meta, 'state', state, 'cause', cause)
  return void
end

-- Returns the end of the queue for this run, then the jobs that now need a ticket.
local function admit()
  local admission = {counter('cpuMs') < ${HEAD_START_MS} and 'front' or 'back'}
  if isHeld() then return admission end
  local room = math.max(${MIN_TICKETS}, 2 * redis.call('ZCOUNT', slots, now(), '+inf'))
  for _ = redis.call('SCARD', admitted) + 1, room do
    local id = redis.call('LPOP', waiting)
    if not id then break end
    redis.call('SADD', admitted, id)
    admission[#admission + 1] = id
  end
  return admission
end
`;

/** Records an outcome. `MemoryLedger` does the same without Redis. */
const RECORD = `
-- The first two arguments name a parcel, if the others came in one. Its pieces are gone if this is a second sending.
local parcel, pieceCount = take(), tonumber(take())
if pieceCount > 0 then
  local pieces = {}
  for piece = 1, pieceCount do
    pieces[piece] = redis.call('HGET', parcels, parcel .. piece)
    if not pieces[piece] then return false end
    redis.call('HDEL', parcels, parcel .. piece)
  end
  local whole, at = table.concat(pieces), 1
  args, cursor = {}, 0
  while at <= #whole do
    local size = struct.unpack('>I4', whole, at)
    args[#args + 1] = string.sub(whole, at + 4, at + 3 + size)
    at = at + 4 + size
  end
end

-- The field and the addend are texts such as '0:12 3:40', for 12 unifiers of height 0 and 40 of height 3.
local function addHeights(field, addend)
  local counts, words = {}, {}
  for height, count in string.gmatch((redis.call('HGET', accounts, field) or '') .. ' ' .. addend, '(%d+):(%d+)') do
    counts[height] = (counts[height] or 0) + tonumber(count)
  end
  for height, count in pairs(counts) do words[#words + 1] = string.format('%s:%.0f', height, count) end
  redis.call('HSET', accounts, field, table.concat(words, ' '))
end

local function write(push)
  local function release(id, payload)
    redis.call('HINCRBY', meta, 'jobBytes', #payload)
    redis.call('HSET', pending, id, payload)
    redis.call(push, waiting, id)
  end

  redis.call('HINCRBY', meta, 'cpuMs', take())
  redis.call('HINCRBY', meta, 'solved', take())
  local header, output = take(), take()
  if header ~= '' then
    -- Each delivery names the one before it, so a producer notices if Redis forgets any.
    local written = redis.call('HINCRBY', meta, 'written', #header + #output)
    local previous = redis.call('HGET', meta, 'last')
    redis.call('HSET', meta, 'last', redis.call('XADD', deliveries, '*',
      'previous', previous, 'written', string.format('%d', written), 'header', header, 'output', output))
  end

  for _ = 1, tonumber(take()) do
    local id = take()
    release(id, take())
  end

  for _ = 1, tonumber(take()) do
    local task = take() .. ':'
    local open = redis.call('HINCRBY', accounts, task .. 'open', take())
    redis.call('HINCRBYFLOAT', accounts, task .. 'cpuMs', take())
    for _, field in ipairs({'steps', 'pruned'}) do redis.call('HINCRBY', accounts, task .. field, take()) end
    local heights, stop = take(), take()
    if heights ~= '' then addHeights(task .. 'heights', heights) end
    -- The first stop is the cause of any later one.
    if stop ~= '' then redis.call('HSETNX', accounts, task .. 'stop', stop) end
    local candidates, mergeId, merge = take(), take(), take()
    if candidates ~= '' then
      redis.call('HSET', accounts, task .. 'part' .. redis.call('HINCRBY', accounts, task .. 'parts', 1), candidates)
    end
    if mergeId ~= '' then
      redis.call('HSET', accounts, task .. 'mergeId', mergeId, task .. 'merge', merge, mergeId, task)
    end
    if open == 0 then release(unpack(redis.call('HMGET', accounts, task .. 'mergeId', task .. 'merge'))) end
  end

  local admission = admit()
  renew()
  return admission
end

-- Redis undoes nothing when a script fails, and half an outcome could give a wrong count. So the run ends there.
local function record(push)
  local isWritten, result = pcall(write, push)
  if isWritten then return result end
  halt('refused', tostring(type(result) == 'table' and result.err or result))
  return false
end
`;

/** Arguments: the name of one piece of a parcel, and its bytes. */
export const PUT = new Script(
  "put",
  `${PRELUDE}
if redis.call('HGET', meta, 'state') ~= 'open' then return end
${EVEN_IF_FULL}
redis.call('HSET', parcels, ARGV[1], ARGV[2])
renew()
`,
);

/**
 * Argument: a job id. Returns the job, the limit of the backlog, and the numbers of pending jobs and of slots.
 * A job of a held run loses its ticket instead.
 */
export const CLAIM = new Script(
  "claim",
  `${PRELUDE}
local job = take()
if isHeld() then
  if redis.call('SREM', admitted, job) == 1 then redis.call('LPUSH', waiting, job) end
  renew()
  return false
end
local payload = redis.call('HGET', pending, job)
return payload and {payload, backlogLimit(), redis.call('HLEN', pending), redis.call('ZCARD', slots)}
`,
);

/** Arguments: a job id and its outcome. The first writer wins. */
export const COMMIT = new Script(
  "commit",
  `${PRELUDE}${RECORD}
local job = take()
local size = redis.call('HSTRLEN', pending, job)
-- As its first write frees memory, a full Redis takes it too.
if redis.call('HDEL', pending, job) == 0 then return false end
redis.call('HINCRBY', meta, 'jobBytes', string.format('%d', -size))
redis.call('HDEL', meta, 'refusals')
if redis.call('SREM', admitted, job) == 0 then redis.call('LREM', waiting, 1, job) end

-- A merge closes the account of its task.
local task = redis.call('HGET', accounts, job)
if task then
  for part = 1, tonumber(redis.call('HGET', accounts, task .. 'parts') or '0') do
    redis.call('HDEL', accounts, task .. 'part' .. part)
  end
  for _, field in ipairs({'open', 'cpuMs', 'steps', 'pruned', 'heights', 'stop', 'parts', 'mergeId', 'merge'}) do
    redis.call('HDEL', accounts, task .. field)
  end
  redis.call('HDEL', accounts, job)
end
-- Children go first: depth first keeps the frontier small.
return record('LPUSH')
`,
);

/** Arguments: the owner, the submission's serial number, the turn after its last, and its outcome. */
export const SUBMIT = new Script(
  "submit",
  `${PRELUDE}${RECORD}
local owner, state = unpack(redis.call('HMGET', meta, 'owner', 'state'))
if take() ~= owner or state ~= 'open' or tonumber(take()) ~= counter('submissions') + 1 then return false end
${EVEN_IF_FULL}
redis.call('HINCRBY', meta, 'submissions', 1)
redis.call('HSET', meta, 'nextTurn', take())
return record('RPUSH')
`,
);

/** Arguments: the owner, the bytes saved so far, and the deliveries to drop. */
export const ACKNOWLEDGE = new Script(
  "acknowledge",
  `${PRELUDE}
if take() ~= redis.call('HGET', meta, 'owner') then return false end
${EVEN_IF_FULL}
redis.call('HSET', meta, 'saved', take(), 'followedAt', string.format('%d', now()))
for _ = 1, tonumber(take()) do redis.call('XDEL', deliveries, take()) end
local admission = admit()
renew()
return admission
`,
);

/** Optional argument: the start of the tickets' keys. Returns an admission of the jobs that lack a ticket. */
export const READMIT = new Script(
  "readmit",
  `${PRELUDE}
local ticketKey, lost = take(), {}
for _, id in ipairs(ticketKey and redis.call('SMEMBERS', admitted) or {}) do
  if redis.call('EXISTS', ticketKey .. id) == 0 then lost[#lost + 1] = id end
end
local admission = admit()
for _, id in ipairs(lost) do admission[#admission + 1] = id end
local lifetime = redis.call('PTTL', meta)
if lifetime > 0 then redis.call('PEXPIRE', admitted, lifetime) end
return admission
`,
);

/** Arguments: the run's id, then the fields of a new `meta`. Returns the jobs whose tickets are now void. */
export const BEGIN = new Script(
  "begin",
  `${PRELUDE}
local void = redis.call('SMEMBERS', admitted)
redis.call('UNLINK', ${RUN_KEYS.join(", ")})
redis.call('SADD', runs, take())
redis.call('HSET', meta, 'followedAt', string.format('%d', now()), unpack(ARGV, 2))
renew()
return void
`,
);

/** Arguments: an epoch and its new owner. Returns false if the ledger is of another epoch, or gone. */
export const ADOPT = new Script(
  "adopt",
  `${PRELUDE}
if take() ~= redis.call('HGET', meta, 'epoch') then return false end
${EVEN_IF_FULL}
redis.call('HSET', meta, 'owner', take(), 'followedAt', string.format('%d', now()), 'isDetached', 0)
return 1
`,
);

/** Argument: the new state. Drops all work, keeps the deliveries, and returns the jobs whose tickets are void. */
export const HALT = new Script(
  "halt",
  `${PRELUDE}
if redis.call('EXISTS', meta) == 0 then return false end
return halt(take(), '')
`,
);

/** Argument: why a worker could not commit a job. */
export const REFUSE = new Script(
  "refuse",
  `${PRELUDE}
if redis.call('HGET', meta, 'state') ~= 'open' then return false end
${EVEN_IF_FULL}
return redis.call('HINCRBY', meta, 'refusals', 1) >= ${MAX_REFUSALS} and halt('refused', take())
`,
);

/** Arguments: the run's id, and who asks. Returns the jobs whose tickets are void, or false if there was no such run. */
export const ERASE = new Script(
  "erase",
  `${PRELUDE}
local void = redis.call('SMEMBERS', admitted)
local existed = redis.call('EXISTS', meta) == 1
local mayBeFollowed = counter('isDetached') == 0 and now() - counter('followedAt') < ${TOMBSTONE_MS}
redis.call('SREM', runs, take())
redis.call('UNLINK', ${RUN_KEYS.join(", ")})
if take() == 'operator' and mayBeFollowed then redis.call('SET', purged, '', 'PX', ${TOMBSTONE_MS}) end
return existed and void
`,
);
