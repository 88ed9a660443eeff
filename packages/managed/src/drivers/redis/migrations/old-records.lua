-- Reads the records of formats 1 and 2. Each function stores a record's text in format 3, and gives
-- its cohort, which the caller places. Of an inline item it gives the state, with its `inlineText`.
--
-- An entry is "TIME ID DIGEST MAX_BATCH LOST ATTEMPTS FAILURES CRASHES FIELDS", a line feed and a body.
-- Each further field is a space, a letter, = and a text: c checksum, g group, p priority, w cost,
-- m meta, j a job's escaped id, h its group waits for it, d it stands in for a debounced entry.

for at, name in ipairs({
  'waiting', 'delayed', 'keys', 'leases', 'held', 'unsettled', 'dead', 'deadOrder', 'lanes', 'groups',
  'groupOrder', 'ready', 'holds', 'expiring', 'debounced', 'jobs', 'inputs', 'blocked', 'followers', 'done', 'cancelled',
}) do
  old[name] = KEYS[#KEYS - 21 + at]
end

-- The commands that delete what this part has converted. They run once all of that is stored.
old.deletions = {}

function old.delete(command, key, first, second)
  old.deletions[#old.deletions + 1] = { command, key, first, second }
end

-- How many bytes this part has converted.
old.bytes = 0

-- An id was escaped by UTF-16 code unit, as JSON does it.
function old.unescape(name)
  if not find(name, '%', 1, true) then return name end
  return cjson.decode('"' .. string.gsub(name, '%%', '\\u') .. '"')
end

local function nonZero(text)
  local number = tonumber(text or 0)
  return number ~= 0 and number or nil
end

local function store(state, id, record)
  write('HSET', RECORDS, id, record)
  state.size, old.bytes = #record, old.bytes + #record
  return cohorts.make(state, { id })
end

local function convert(id, counters, fields, body, mayBeInline)
  local state = {}
  if counters and counters ~= '0 0 0 0 0' then
    local maxBatch, lost, attempts, failures, crashes = match(counters, '(%d+) (%d+) (%d+) (%d+) (%d+)')
    state.maxBatch, state.lost, state.attempts = nonZero(maxBatch), nonZero(lost), nonZero(attempts)
    state.failures, state.crashes = nonZero(failures), nonZero(crashes)
  end
  -- Most have no field but the checksum.
  if #fields > #' c=00000000' or fields ~= '' and sub(fields, 1, 3) ~= ' c=' then
    state.group, state.priority = match(fields, ' g=(%S+)'), nonZero(match(fields, ' p=(-?%d%d?%d?%d?)'))
    state.holdsGroup = find(fields, ' h=1', 1, true) and true
    fields = (match(fields, ' c=%S*') or '') .. (match(fields, ' w=%S+') or '') .. (match(fields, ' m=%S+') or '')
  end
  local isPlain = mayBeInline and counters == '0 0 0 0 0' and #fields + #body <= SMALL and not find(body, '\0', 1, true)
  if not isPlain then return store(state, id, fields .. '\n' .. body) end
  state.inlineText = ' i=' .. id .. fields .. '\n' .. body
  old.bytes = old.bytes + #state.inlineText
  return state
end

-- An item of a batch queue, under its own id or under `storedId`.
function old.item(entry, storedId, isWaiting)
  local time, id, digest, counters, fields, bodyAt =
    match(entry, '^(%d+) ([%w_-]+) ([%w_-]+) (%d+ %d+ %d+ %d+ %d+)([^\n]*)\n()')
  -- The text of one that cannot be read is kept whole, and reads as damaged again.
  if not time then return store({ readyAt = now }, storedId or 'damaged-' .. digits(nextSerial()), entry) end

  local debounced = bodyAt > #entry and find(fields, ' d=1', 1, true) and read('HMGET', old.debounced, digest)[1]
  if debounced then
    local firstAt, _, text = cmsgpack.unpack(debounced)
    local item = old.item(time .. text)
    item.debouncedAt = firstAt
    write('HSET', KEY_COUNTS, places.debounceField(digest), item.ids[1])
    old.delete('HDEL', old.debounced, digest)
    return item
  end

  local item = convert(storedId or id, counters, fields, sub(entry, bodyAt), isWaiting and digest == '-')
  item.readyAt, item.digest, item.itemId = tonumber(time), digest ~= '-' and digest or nil, storedId and id
  return item
end

-- A dead item is "TIME JSON", a line feed, and an entry without its time. The JSON has its attempts,
-- and then the fields of its error.
function old.deadItem(id, text)
  local time, attempts, problem, entry = match(text, '^(%d+) {"attempts":(%d+),([^\n]*)\n(.*)$')
  local item = old.item(time and time .. entry or text, id)
  if time and pcall(cjson.decode, '{' .. string.gsub(problem, '\\u[dD]', '\\u0')) then ends.setDetails(item, '{' .. problem) end
  item.attempts, item.endedAt, item.readyAt = tonumber(attempts or 0), tonumber(time or 0), nil
  return item
end

function old.jobIdIn(entry)
  return match(match(entry, '^[^\n]*'), ' j=(%S+)')
end

-- A job, by its escaped id, if it is in this state.
function old.job(escaped, expected)
  local packed = escaped and read('HMGET', old.jobs, escaped)[1]
  if not packed then return end
  local state, _, counters, fields, body, addedAt, readyAt, attempts, _, holds, _, startedAt, endedAt,
    result, problem, progress, _, followed = cmsgpack.unpack(packed)
  if state ~= expected then return end
  old.delete('HDEL', old.jobs, escaped)
  if not body then old.delete('HDEL', old.inputs, escaped) end

  local id = old.unescape(escaped)
  local job = convert(id, counters, fields, body or read('HMGET', old.inputs, escaped)[1] or '')
  job.attempts, job.holdsGroup, job.followed = nonZero(attempts), state == 'delayed' and holds or nil, followed or nil
  job.addedAt, job.readyAt, job.startedAt, job.endedAt = addedAt, readyAt or nil, startedAt or nil, endedAt or nil
  -- A dead job kept these, and lost them only when it was retried.
  if endedAt then job.lost, job.failures, job.crashes, job.maxBatch = nil, nil, nil, nil end
  ends.setDetails(job, state == 'done' and result or state ~= 'done' and problem or nil)
  if progress then
    write('HSET', DETAILS, cohorts.progressField(id), progress)
    job.progress = #progress
  end
  local space = 'job:' .. id
  job.hasValues = read('ZRANGE', VALUE_ORDER, '[' .. space .. '\0', '(' .. space .. '\1', 'BYLEX', 'LIMIT', 0, 1)[1] and true
  old.bytes = old.bytes + (job.detail or 0) + (job.progress or 0)
  return job
end
