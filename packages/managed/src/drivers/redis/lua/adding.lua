-- How records get in. A caller sends them in sections: those in a row that have the same terms.
-- `Section` in codec.ts describes one.

-- Of the keys of the jobs that the present call adds, those that a job has which has not ended.
local keysInUse

local function dueTime(section, debouncedAt)
  local time, debounce = now + (section.delay or 0), controls.debounce
  if not debouncedAt then return time end
  return math.ceil(max(time, min(now + debounce.wait, debouncedAt + (debounce.maxWait or NEVER))))
end

-- Stores records of a section, whose texts follow `texts[from]`.
function adding.store(section, ids, texts, from)
  local size = 0
  for i = from + 1, from + #ids do
    if #texts[i] > size then size = #texts[i] end
  end
  cohorts.setEach(RECORDS, ids, nil, texts, from)
  local cohort = cohorts.make({
    group = section.group, priority = section.priority, size = size, readyAt = now, serial = 0, state = '',
    addedAt = queue.jobs and now or nil, digest = section.digest, key = section.key,
  }, ids)
  if section.digest and controls.debounce then
    cohort.debouncedAt = now
    write('HSET', KEY_COUNTS, places.debounceField(section.digest), ids[1])
  end
  if section.follower then following.add(cohort, section.follower.space, section.follower.tag) end

  local time = dueTime(section, cohort.debouncedAt)
  if section.blocked then
    places.postpone(cohort, 'blocked', time)
  elseif time > now then
    places.postpone(cohort, 'delayed', time)
  else
    places.enter(cohort, 'waiting')
  end
  if section.key then values.set(KEYS_SPACE, section.key, ids[1]) end
  if section.values then values.put(section.values) end
end

-- Gives whether there was a debounced record to replace.
local function replace(section, record)
  local id = read('HMGET', KEY_COUNTS, places.debounceField(section.digest))[1]
  local cohort = id and cohorts.one(id)
  if not cohort then return false end
  cohorts.rewrite(cohort, record)
  if cohort.state == 'delayed' then
    places.leave(cohort)
    places.schedule(cohort, dueTime(section, cohort.debouncedAt))
  else
    changes.saveRewritten(cohort)
  end
  return true
end

-- The letter for a section that is not added whatever the room, if it is one.
local function refusalOf(section, record)
  if section.priority and limits.perGroup.ordered then return 'u' end
  if controls.unique and section.keyedBy ~= 'key' and section.keyedBy ~= controls.unique then return 'k' end
  if section.digest and controls.debounce then return replace(section, record) and 'r' end
  if section.digest then return places.keyCount(section.digest) > 0 and 'd' end
  return section.key and keysInUse[section.key] and 'd'
end

local function queued(scope)
  return scope.waiting + scope.delayed + scope.blocked - scope.parked
end

local function roomIn(group)
  return (limits.perGroup.capacity or NEVER) - queued(group)
end

-- Those of the inline records of a text that have the letter for added.
local function admitted(text, letters)
  local kept = {}
  for i, record in ipairs(cohorts.split(text, 1, {})) do
    if letters[i] == 'a' then kept[#kept + 1] = record end
  end
  return table.concat(kept, '\0')
end

-- The letter for a record that finds no room. It notes that someone waits for some.
local function turnAway(group, isQueueFull)
  if isQueueFull then
    queue.refused = true
    return 'f'
  end
  group.scope.refused = true
  groups.touch(group)
  return 'g'
end

-- This and the next two give how many records they added, and unless that was all a letter for each.
local function addInline(section, group, room, text, digests)
  local refusal, most = refusalOf(section), min(room, roomIn(group))
  local count, letters = section.count
  if refusal or count > most or digests[1] then
    count, letters = 0, {}
    for i = 1, section.count do
      local isTaken = digests[i] and places.keyCount(digests[i]) > 0
      letters[i] = refusal or isTaken and 'd' or count >= most and turnAway(group, count >= room) or 'a'
      if letters[i] == 'a' then count = count + 1 end
      if letters[i] == 'a' and digests[i] then places.countKey(digests[i], 1) end
    end
  end
  if count > 0 then
    places.addInline(group, section.priority or 0, now, count < section.count and admitted(text, letters) or text, count)
  end
  return count, count < section.count and table.concat(letters)
end

-- The section's ids follow `offered[lastId]`, and its texts `texts[lastText]`.
local function addStored(section, group, room, offered, lastId, texts, lastText, taken)
  local refusal, most = refusalOf(section, texts[lastText + 1]), min(room, roomIn(group))
  local letters, ids, records, count = {}, {}, {}, 0
  for i = 1, section.count do
    local id = offered[lastId + i]
    letters[i] = refusal or taken[id] and 'd' or count >= most and turnAway(group, count >= room) or 'a'
    if letters[i] == 'a' then
      count, taken[id] = count + 1, queue.jobs
      ids[count], records[count] = id, texts[lastText + i]
    end
  end
  if count > 0 then adding.store(section, ids, records, 0) end
  if count > 0 and section.key then keysInUse[section.key] = true end
  return count, count < section.count and table.concat(letters)
end

-- A push must find a debounced record by its id, so each is stored, though it came inline.
local function addDebounced(section, group, room, text, digests)
  local letters, count = {}, 0
  for i, record in ipairs(cohorts.split(text, 1, {})) do
    local one = { count = 1, group = section.group, priority = section.priority, keyedBy = section.keyedBy, digest = digests[i] }
    local added, letter = addStored(one, group, room - count, { cohorts.idIn(record) }, 0, { record }, 0, {})
    count, letters[i] = count + added, letter or 'a'
  end
  return count, count < section.count and table.concat(letters)
end

-- Reads at one go the groups and the keys of the sections. Gives the digests of each inline one.
local function prefetch(sections)
  local names, digestsOf, all, lastText = {}, {}, {}, round.textsFrom
  for i, section in ipairs(sections) do
    lastText = lastText + (section.inline and 1 or section.count)
    names[i], digestsOf[i] = section.group or '', section.inline and cohorts.digestsIn(round.texts[lastText]) or NONE
    all[#all + 1] = section.digest
    for _, digest in ipairs(digestsOf[i]) do all[#all + 1] = digest end
  end
  groups.prefetch(names)
  places.prefetchKeys(all)
  return digestsOf
end

-- A read for each job would also send the writes of the job before it on their own.
local function readKeysInUse(sections)
  local keys, holders, isOpen, inUse = {}, {}, {}, {}
  for _, section in ipairs(sections) do keys[#keys + 1] = section.key end
  if #keys == 0 then return inUse end
  local holderOf = values.getEach(KEYS_SPACE, keys)
  for i = 1, #keys do holders[#holders + 1] = holderOf[i] or nil end
  for _, cohort in ipairs(cohorts.load(holders)) do
    for _, id in ipairs(cohort.ids) do isOpen[id] = not cohort.endedAt end
  end
  for i, key in ipairs(keys) do inUse[key] = isOpen[holderOf[i]] end
  return inUse
end

-- `ids` has those of the records that are not inline. Answers with a letter for each record, as
-- admissions.ts reads them. If all were added, it answers with their number, which makes a smaller receipt.
function adding.add(capacity, sections, ids)
  places.promote()
  local digestsOf, taken = prefetch(sections), {}
  keysInUse = readKeysInUse(sections)
  for i, state in ipairs(queue.jobs and fetch(STATES, ids) or NONE) do
    if state then taken[ids[i]] = true end
  end

  local letters, added, lastId, lastText = {}, 0, 0, round.textsFrom
  for i, section in ipairs(sections) do
    local group, room, count = groups.named(section.group or ''), capacity - queued(queue)
    if section.inline then
      lastText = lastText + 1
      local add = controls.debounce and digestsOf[i][1] and addDebounced or addInline
      count, letters[i] = add(section, group, room, round.texts[lastText], digestsOf[i])
    else
      count, letters[i] = addStored(section, group, room, ids, lastId, round.texts, lastText, taken)
      lastId, lastText = lastId + section.count, lastText + section.count
    end
    added, letters[i] = added + count, letters[i] or nil
  end
  if not next(letters) then return added, added == 0 end
  for i, section in ipairs(sections) do letters[i] = letters[i] or string.rep('a', section.count) end
  local answer = table.concat(letters)
  return answer, not find(answer, '[ar]')
end
