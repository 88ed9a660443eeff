-- Records by their ids. A body is written once, to RECORDS. What changes in a record's life is its
-- state, a small text in STATES, which `State` in codec.ts describes.
--
-- Records that were added together mostly stay in one state, and move together. So everything here
-- works on cohorts: a decoded state, with the `ids` of up to RUN records that share it. It is decoded
-- and encoded once for them all. A job that has anything of its own is a cohort of one.
--
-- One kind of record is kept apart. A small item of a batch queue, with no delay, is inline: its
-- text stands in its lane and its lease where its id would, and they say all of its state. Nobody
-- asks for it by its id, and the hashes would double what it costs the server. It is stored as any
-- other once it leaves a lease and is not done. Lua hashes every string that it makes, so inline records
-- stay joined by NUL until one is needed alone. An entry is an id, or such a text.

local byte, SPACE = string.byte, 32

local DEFAULTS = {
  __index = { group = '', priority = 0, size = 0, attempts = 0, failures = 0, crashes = 0, maxBatch = 0, lost = 0 },
}

-- The text of a record starts with a space, and the id of an item never does.
local function isInline(id)
  return not queue.jobs and byte(id) == SPACE
end

-- Appends to `list` each record of an entry, from the position `at` on.
function cohorts.split(entry, at, list)
  repeat
    local nul = find(entry, '\0', at, true)
    list[#list + 1], at = sub(entry, at, (nul or 0) - 1), nul and nul + 1
  until not nul
  return list
end

-- The digest of the key of the inline record that starts at `at`, if it has one.
local function digestAt(entry, at)
  return sub(entry, at, at + 2) == ' k=' and sub(entry, at + 3, find(entry, ' ', at + 3, true) - 1)
end

-- Those of all the records of an entry. Either each has one, or none has.
function cohorts.digestsIn(entry)
  if not digestAt(entry, 1) then return NONE end
  local digests, nul = {}, 0
  repeat
    digests[#digests + 1] = digestAt(entry, nul + 1) or nil
    nul = find(entry, '\0', nul + 1, true)
  until not nul
  return digests
end

function cohorts.idIn(text)
  return match(text, ' i=([%w_-]+)') or 'damaged-' .. digits(nextSerial())
end

-- What a reply has in place of a state.
function cohorts.inlineState(cohort)
  return { cohort.state, cohort.group, cohort.priority, cohort.readyAt }
end

-- The ids among these entries.
function cohorts.storedIds(ids)
  if queue.jobs then return ids end
  local stored = {}
  for i = 1, #ids do
    if byte(ids[i]) ~= SPACE then stored[#stored + 1] = ids[i] end
  end
  return stored
end

-- Stores the inline records of a cohort under their ids. Its state is yet to be saved.
function cohorts.storeInline(cohort)
  for i, text in ipairs(cohort.ids) do
    if isInline(text) then
      cohort.ids[i], cohort.size = cohorts.idIn(text), max(cohort.size, #text)
      write('HSET', RECORDS, cohort.ids[i], text)
    end
  end
end

-- The text of each entry, and the ids among them with NUL between.
function cohorts.readRecords(entries)
  local stored = cohorts.storedIds(entries)
  if #stored == 0 then return entries, '' end
  local found, ids = fetch(RECORDS, stored), table.concat(stored, '\0')
  if #stored == #entries then return found, ids end
  local texts, at = {}, 1
  for i, entry in ipairs(entries) do
    if entry == stored[at] then texts[i], at = found[at], at + 1 else texts[i] = entry end
  end
  return texts, ids
end

function cohorts.make(state, ids)
  state.ids = ids
  return setmetatable(state, DEFAULTS)
end

function cohorts.encode(cohort)
  local ids = cohort.ids
  cohort.ids = nil
  local text = cjson.encode(cohort)
  cohort.ids = ids
  return text
end

-- Sets a field for each id: to `text`, or without one to the texts that follow `texts[from]`.
function cohorts.setEach(key, ids, text, texts, from)
  local values = argumentsOf('HSET', key)
  local at = #values
  for i = 1, #ids do
    values[at + 1], values[at + 2], at = ids[i], text or texts[from + i], at + 2
  end
end

function cohorts.deleteEach(key, ids)
  local values = argumentsOf('HDEL', key)
  local at = #values
  for i = 1, #ids do values[at + i] = ids[i] end
end

function cohorts.save(cohort)
  local text = cohorts.encode(cohort)
  cohorts.setEach(STATES, cohort.ids, text)
  return text
end

-- The text that each cohort was decoded from.
cohorts.asLoaded = {}

-- The cohorts of these ids, in their order, appended to `found`. `sources[i]`, a run or a part of a lease,
-- stands in for a state that is not stored. Without it, such an id is left out.
function cohorts.load(ids, sources, found)
  local stored = cohorts.storedIds(ids)
  local texts, at, last, lastKind, members, count = fetch(STATES, stored), 1
  sources, found = sources or NONE, found or {}
  for i = 1, #ids do
    local isStored, text = ids[i] == stored[at]
    if isStored then text, at = texts[at], at + 1 end
    local source, digest = text or sources[i], not isStored and digestAt(ids[i], 1) or nil
    local kind = digest or isStored
    if source and (source ~= last or kind ~= lastKind or count == RUN) then
      members, count, last, lastKind = {}, 0, source, kind
      local cohort = cohorts.make(text and cjson.decode(text) or {
        state = source.state, group = source.group, priority = source.priority, serial = source.serial,
        readyAt = source.readyAt, size = source.size, digest = digest, ids = members,
      }, members)
      found[#found + 1], cohorts.asLoaded[cohort] = cohort, text
    end
    if source then members[count + 1], count = ids[i], count + 1 end
  end
  return found
end

function cohorts.one(id)
  return cohorts.load({ id })[1]
end

function cohorts.truncate(cohort, count)
  for i = #cohort.ids, count + 1, -1 do cohort.ids[i] = nil end
end

-- At most how many bytes it takes to read one of a cohort.
local function weigh(cohort)
  return cohort.size + (cohort.detail or 0) + (cohort.progress or 0)
end

-- Cuts a list of cohorts down to what fits the reply, and counts that as in it. The first record may
-- have any size, and with `all` every one. Gives how many records are left.
function cohorts.fit(list, all)
  local total = 0
  for i, cohort in ipairs(list) do
    local wanted = #cohort.ids
    local count = all and wanted or min(wanted, max(total == 0 and 1 or 0, math.floor(replyRoom / max(1, weigh(cohort)))))
    total, replyRoom = total + count, replyRoom - count * weigh(cohort)
    if count < wanted then
      cohorts.truncate(cohort, count)
      for rest = #list, count > 0 and i + 1 or i, -1 do list[rest] = nil end
      break
    end
  end
  return total
end

function cohorts.progressField(id)
  return id .. '\0progress'
end

-- Gives a list of cohorts as `Rows` in codec.ts says.
function cohorts.describe(list, withoutBodies)
  local entries, states, fields = {}, {}, {}
  for i, cohort in ipairs(list) do
    local inline = isInline(cohort.ids[1])
    states[2 * i - 1], states[2 * i] = #cohort.ids, inline and cohorts.inlineState(cohort) or cohorts.encode(cohort)
    for _, id in ipairs(inline and { table.concat(cohort.ids, '\0') } or cohort.ids) do
      entries[#entries + 1] = id
      if cohort.detail then fields[#fields + 1] = id end
      if cohort.progress then fields[#fields + 1] = cohorts.progressField(id) end
    end
  end
  local records, ids = cohorts.readRecords(entries)
  for i = 1, withoutBodies and #records or 0 do records[i] = records[i] and match(records[i], '^[^\n]*\n?') end
  return { ids, states, records, fetch(DETAILS, fields) }
end

-- The costs that this round has read.
local costs = {}

function cohorts.costOf(id)
  if not costs[id] then
    local header = match(isInline(id) and id or read('HMGET', RECORDS, id)[1] or '', '^[^\n]*')
    costs[id] = max(0, tonumber(match(header, ' w=([%d.e+-]+)') or 1) or 1)
  end
  return costs[id]
end

-- Gives a cohort of one another body, cost or meta. Its state is yet to be saved.
function cohorts.rewrite(cohort, record)
  local id = cohort.ids[1]
  write('HSET', RECORDS, id, record)
  cohort.size, costs[id] = #record, nil
end
