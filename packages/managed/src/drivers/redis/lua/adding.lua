-- How records get in. A caller sends them in sections: those in a row that have the same terms.
-- `Section` in codec.ts describes one.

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
  if not section.inline then cohorts.setEach(RECORDS, ids, nil, texts, from) end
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
  local holder = section.key and values.get(KEYS_SPACE, section.key)
  holder = holder and cohorts.one(holder)
  return holder and not holder.endedAt and 'd'
end

local function queued(scope)
  return scope.waiting + scope.delayed + scope.blocked - scope.parked
end

-- Gives a letter for each record of a section, and leaves in `ids` and `records` only those to add.
local function admit(section, group, room, ids, records, taken)
  local refusal, groupRoom = refusalOf(section, records[1]), (limits.perGroup.capacity or NEVER) - queued(group)
  if not (refusal or queue.jobs) and #ids <= min(room, groupRoom) then return string.rep('a', #ids) end
  local letters, count = {}, 0
  for i = 1, #ids do
    local id, record = ids[i], records[i]
    local letter = refusal or taken[id] and 'd' or count >= room and 'f' or count >= groupRoom and 'g' or 'a'
    letters[i], ids[i], records[i] = letter, nil, nil
    if letter == 'a' then
      count, taken[id] = count + 1, queue.jobs
      ids[count], records[count] = id, record
    elseif letter == 'f' then
      queue.refused = true
    elseif letter == 'g' then
      group.scope.refused = true
      groups.touch(group)
    end
  end
  return table.concat(letters)
end

-- `ids` has those of the records that are not inline. Answers with a letter for each record, as
-- admissions.ts reads them. If all were added, it answers with their number, which makes a smaller receipt.
function adding.add(capacity, sections, ids)
  places.promote()
  local texts, textsFrom, names, taken = round.texts, round.textsFrom, {}, {}
  for i, section in ipairs(sections) do names[i] = section.group or '' end
  groups.prefetch(names)
  places.prefetchKeys(sections)
  for i, state in ipairs(queue.jobs and fetch(STATES, ids) or NONE) do
    if state then taken[ids[i]] = true end
  end

  local letters, added, offered, lastId = {}, 0, 0, 0
  for i, section in ipairs(sections) do
    local group, count, from = groups.named(names[i]), section.count, textsFrom + offered
    local records = { unpack(texts, from + 1, from + count) }
    local ownIds = section.inline and records or { unpack(ids, lastId + 1, lastId + count) }
    letters[i] = admit(section, group, capacity - queued(queue), ownIds, records, taken)
    if #ownIds > 0 then adding.store(section, ownIds, records, 0) end
    added, offered, lastId = added + #ownIds, offered + count, section.inline and lastId or lastId + count
  end
  if added == offered then return added, added == 0 end
  local answer = table.concat(letters)
  return answer, not find(answer, '[ar]')
end
