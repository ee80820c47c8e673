import { ANY_STATE, channels, keys } from "./keys.js";

/** Splices a Lua variable into a single-quoted Lua string. */
const variable = (name: string) => `' .. ${name} .. '`;

const JOB = `'${keys.job(variable("id"))}'`;
const REQUEST = `'${keys.request(variable("id"))}'`;
const ROADS = `'${keys.roads(variable("id"))}'`;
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

/** Drops a job's claim on room once it has ended or is deleted, and the tallies that no job needs any more. */
const SETTLE = `
local function settle(id, hasEnded)
  local resultBytes = hasEnded and redis.call('HGET', ${JOB}, 'resultBytes')
  if resultBytes then
    redis.call('HDEL', ${JOB}, 'resultBytes')
    redis.call('DECRBY', '${keys.resultBytes}', resultBytes)
  end
  if redis.call('EXISTS', inState('QUEUED')) == 1 then return end
  redis.call('DEL', '${keys.turn}')
  if redis.call('EXISTS', inState('RUNNING')) == 0 then redis.call('DEL', '${keys.resultBytes}') end
end`;

const LACK_OF_ROOM = `
local function firstWith(keyDigest) return keyDigest ~= '' and redis.call('HGET', '${keys.idempotency}', keyDigest) end
local function lackOfRoom(owner, inAll, ofOwner)
  local function sizeOf(one, other) return redis.call('ZCARD', one) + redis.call('ZCARD', other) end
  if sizeOf(inState('QUEUED'), inState('RUNNING')) >= tonumber(inAll) then return 'inAll' end
  return sizeOf(owned(owner, 'QUEUED'), owned(owner, 'RUNNING')) >= tonumber(ofOwner) and 'ofOwner'
end`;

/** New jobs leave this share of `maxmemory` free, for the queue's own records and for clients' buffers. */
const SHARE_KEPT_FREE = 0.1;

/**
 * Each change is one Lua script, which Redis runs atomically. A full Redis refuses a script only if its first write is
 * one that takes memory. So a script that must work then begins with a write that frees some.
 */
export const scripts = {
  /**
   * Raises the store's format, and returns the one that it had. Format 2 only adds the road tables. The first write also
   * makes it fail on a replica.
   */
  openStore: `
redis.call('HDEL', '${keys.replicas}', '')
local found = redis.call('GET', '${keys.format}') or '0'
if (tonumber(found) or math.huge) < tonumber(ARGV[1]) then redis.call('SET', '${keys.format}', ARGV[1]) end
return found`,

  lackOfRoom: `${INDEXES}${LACK_OF_ROOM}
local owner, keyDigest, inAll, ofOwner = unpack(ARGV)
return not firstWith(keyDigest) and lackOfRoom(owner, inAll, ofOwner)`,

  /**
   * The caller has already stored the request, with an expiry, so that its bytes need not pass through Lua. This script
   * makes it permanent.
   *
   * The job's turn is its priority in the queue. It follows the owner's last waiting job, or else the job that started
   * last, so that owners alternate (start-time fair queueing).
   */
  createJob: `${INDEXES}${LACK_OF_ROOM}
local id, owner, keyDigest, requestDigest, summary, resultBytes, inAll, ofOwner = unpack(ARGV)
local function refuse(...)
  redis.call('DEL', ${REQUEST})
  return {...}
end
local first = firstWith(keyDigest)
if first then return refuse(first, redis.call('HGET', '${keys.job(variable("first"))}', 'requestDigest')) end
local full = lackOfRoom(owner, inAll, ofOwner)
if full then return refuse(full) end
local memory = redis.pcall('INFO', 'memory')
local function bytes(name) return type(memory) == 'string' and tonumber(string.match(memory, '%s' .. name .. ':(%d+)')) or 0 end
local needed = bytes('used_memory') - bytes('mem_not_counted_for_evict') + resultBytes + (redis.call('GET', '${keys.resultBytes}') or 0)
local isShort = bytes('maxmemory') > 0 and needed > ${1 - SHARE_KEPT_FREE} * bytes('maxmemory')
if isShort or redis.call('EXISTS', ${REQUEST}) == 0 then return refuse('memory') end
local last = redis.call('ZREVRANGE', owned(owner, 'QUEUED'), 0, 0)[1]
local lastTurn = last and redis.call('HGET', '${keys.job(variable("last"))}', 'turn') or 0
local turn = math.max(lastTurn, redis.call('GET', '${keys.turn}') or 0) + 1
redis.call('PERSIST', ${REQUEST})
if keyDigest ~= '' then redis.call('HSET', '${keys.idempotency}', keyDigest, id) end
redis.call('HSET', ${JOB}, 'summary', summary, 'revision', 1, 'state', 'QUEUED', 'owner', owner,
  'keyDigest', keyDigest, 'requestDigest', requestDigest, 'turn', turn, 'resultBytes', resultBytes)
redis.call('INCRBY', '${keys.resultBytes}', resultBytes)
index(id, owner, 'QUEUED')
redis.call('ZADD', owned(owner, '${ANY_STATE}'), 0, id)
redis.call('SADD', '${keys.unqueued}', id)
return {id, requestDigest, turn}`,

  noteQueued: `
redis.call('SREM', '${keys.unqueued}', ARGV[1])
redis.call('PUBLISH', '${channels.queued}', '')`,

  /**
   * Arguments after the fifth are field-value pairs. A save that is retried after a lost reply finds its own summary
   * stored, and succeeds. A change of state works on a full Redis too.
   */
  saveJob: `${INDEXES}${SETTLE}
local id, revision, state, endedAt, summary = unpack(ARGV, 1, 5)
local oldRevision, oldState, owner, oldSummary = unpack(redis.call('HMGET', ${JOB}, 'revision', 'state', 'owner', 'summary'))
if oldSummary == summary then return 1 end
if not oldRevision or oldRevision + 1 ~= tonumber(revision) then return 0 end
if state ~= oldState then
  unindex(id, owner, oldState)
  index(id, owner, state)
  local turn = redis.call('HGET', ${JOB}, 'turn')
  redis.call('HDEL', ${JOB}, 'turn')
  if turn and state == 'RUNNING' then redis.call('SET', '${keys.turn}', turn) end
  settle(id, endedAt ~= '')
end
redis.call('HSET', ${JOB}, 'revision', revision, 'state', state, 'summary', summary, unpack(ARGV, 6))
if endedAt ~= '' then redis.call('ZADD', '${keys.ended}', endedAt, id) end
${TELL_WATCHERS}
return 1`,

  /** As with a request, the caller has already stored the table, with an expiry. */
  keepRoads: `
local id = ARGV[1]
return redis.call(redis.call('EXISTS', ${JOB}) == 1 and 'PERSIST' or 'UNLINK', ${ROADS})`,

  checkpointJob: `
local id, revision, spentMs = unpack(ARGV)
if redis.call('HGET', ${JOB}, 'revision') ~= revision then return 0 end
redis.call('HSET', ${JOB}, 'spentMs', spentMs)
return 1`,

  deleteJob: `${INDEXES}${SETTLE}
local id = ARGV[1]
local state, owner, keyDigest = unpack(redis.call('HMGET', ${JOB}, 'state', 'owner', 'keyDigest'))
redis.call('ZREM', '${keys.ended}', id)
if not state then return 0 end
unindex(id, owner, state)
settle(id, true)
redis.call('UNLINK', ${JOB}, ${REQUEST}, ${ROADS})
redis.call('HDEL', '${keys.idempotency}', keyDigest)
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
