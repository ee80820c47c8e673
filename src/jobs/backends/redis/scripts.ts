import { ANY_STATE, channels, keys } from "./keys.js";

/** Splices a Lua variable into a single-quoted Lua string. */
const variable = (name: string) => `' .. ${name} .. '`;

const JOB = `'${keys.job(variable("id"))}'`;
const REQUEST = `'${keys.request(variable("id"))}'`;
const TELL_WATCHERS = `redis.call('PUBLISH', '${channels.changed(variable("id"))}', '')`;

const INDEXES = `
local function owned(owner, state) return '${keys.owned(variable("owner"), variable("state"))}' end
local function inState(state) return '${keys.inState(variable("state"))}' end
local function index(id, owner, state)
  redis.call('ZADD', inState(state), 0, id)
  redis.call('ZADD', owned(owner, state), 0, id)
end
local function unindex(id, owner, state)
  redis.call('ZREM', inState(state), id)
  redis.call('ZREM', owned(owner, state), id)
end`;

/** Each change is one Lua script, which Redis runs atomically. */
export const scripts = {
  /**
   * The caller has already stored the request, with an expiry, so that its bytes need not pass through Lua. This script
   * makes it permanent.
   */
  createJob: `${INDEXES}
local id, owner, keyDigest, requestDigest, summary, inAll, ofOwner = unpack(ARGV)
local function refuse(...)
  redis.call('DEL', ${REQUEST})
  return {...}
end
local first = keyDigest ~= '' and redis.call('HGET', '${keys.idempotency}', keyDigest)
if first then return refuse(first, redis.call('HGET', '${keys.job(variable("first"))}', 'requestDigest')) end
local function sizeOf(one, other) return redis.call('ZCARD', one) + redis.call('ZCARD', other) end
if sizeOf(inState('QUEUED'), inState('RUNNING')) >= tonumber(inAll) then return refuse('inAll') end
if sizeOf(owned(owner, 'QUEUED'), owned(owner, 'RUNNING')) >= tonumber(ofOwner) then return refuse('ofOwner') end
if redis.call('PERSIST', ${REQUEST}) == 0 then return redis.error_reply('ERR the request was lost on its way') end
if keyDigest ~= '' then redis.call('HSET', '${keys.idempotency}', keyDigest, id) end
redis.call('HSET', ${JOB}, 'summary', summary, 'revision', 1, 'state', 'QUEUED', 'owner', owner,
  'keyDigest', keyDigest, 'requestDigest', requestDigest)
index(id, owner, 'QUEUED')
redis.call('ZADD', owned(owner, '${ANY_STATE}'), 0, id)
redis.call('SADD', '${keys.unqueued}', id)
return {id, requestDigest}`,

  /**
   * Arguments after the fifth are field-value pairs. A save that is retried after a lost reply finds its own summary
   * stored, and succeeds.
   */
  saveJob: `${INDEXES}
local id, revision, state, endedAt, summary = unpack(ARGV, 1, 5)
local oldRevision, oldState, owner, oldSummary = unpack(redis.call('HMGET', ${JOB}, 'revision', 'state', 'owner', 'summary'))
if oldSummary == summary then return 1 end
if not oldRevision or oldRevision + 1 ~= tonumber(revision) then return 0 end
redis.call('HSET', ${JOB}, 'revision', revision, 'state', state, 'summary', summary, unpack(ARGV, 6))
if state ~= oldState then
  unindex(id, owner, oldState)
  index(id, owner, state)
end
if endedAt ~= '' then redis.call('ZADD', '${keys.ended}', endedAt, id) end
${TELL_WATCHERS}
return 1`,

  checkpointJob: `
local id, revision, spentMs = unpack(ARGV)
if redis.call('HGET', ${JOB}, 'revision') ~= revision then return 0 end
redis.call('HSET', ${JOB}, 'spentMs', spentMs)
return 1`,

  deleteJob: `${INDEXES}
local id = ARGV[1]
local state, owner, keyDigest = unpack(redis.call('HMGET', ${JOB}, 'state', 'owner', 'keyDigest'))
redis.call('ZREM', '${keys.ended}', id)
if not state then return 0 end
redis.call('UNLINK', ${JOB}, ${REQUEST})
redis.call('HDEL', '${keys.idempotency}', keyDigest)
unindex(id, owner, state)
redis.call('ZREM', owned(owner, '${ANY_STATE}'), id)
${TELL_WATCHERS}
return 1`,

  listJobs: `
local list, below, count = unpack(ARGV)
local summaries = {}
for i, id in ipairs(redis.call('ZREVRANGEBYLEX', list, below, '-', 'LIMIT', 0, count)) do
  summaries[i] = redis.call('HGET', ${JOB}, 'summary')
end
return summaries`,

  /**
   * Stores this replica's load and returns the others'. It uses Redis's clock, since the replicas' clocks may differ.
   */
  exchangeLoad: `
local replica, load, silentSeconds = unpack(ARGV)
local now = redis.call('TIME')[1]
redis.call('HDEL', '${keys.replicas}', replica)
local others = {}
local all = redis.call('HGETALL', '${keys.replicas}')
for i = 1, #all, 2 do
  local at, theirs = string.match(all[i + 1], '(%d+) (.*)')
  if now - at > tonumber(silentSeconds) then redis.call('HDEL', '${keys.replicas}', all[i])
  else table.insert(others, theirs) end
end
redis.call('HSET', '${keys.replicas}', replica, now .. ' ' .. load)
return others`,
};
