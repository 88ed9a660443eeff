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
  for i = 1, #ids do size = max(size, #texts[from + i]) end
  cohorts.setEach(RECORDS, ids, nil, texts, from)
  local cohort = cohorts.make({
    group = section.group, priority = section.priority, size = size, readyAt = now,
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
    places.enter(cohort, 'waiting', false, not (queue.jobs or section.digest or size > SMALL))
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
  if section.digest then return read('HMGET', KEY_COUNTS, section.digest)[1] and 'd' end
  local holder = section.key and values.get(KEYS_SPACE, section.key)
  holder = holder and cohorts.one(holder)
  return holder and not holder.endedAt and 'd'
end

local function queued(scope)
  return scope.waiting + scope.delayed + scope.blocked - scope.parked
end

-- Answers with a letter for each record, as admissions.ts reads them. If all were added, it answers
-- with their number, which makes a smaller receipt.
function adding.add(capacity, sections, ids)
  places.promote()
  local texts, textsFrom, names, taken = round.texts, round.textsFrom, {}, {}
  for i, section in ipairs(sections) do names[i] = section.group or '' end
  groups.prefetch(names)
  for i, state in ipairs(queue.jobs and fetch(STATES, ids) or NONE) do
    if state then taken[ids[i]] = true end
  end

  local letters, added, at = {}, 0, 0
  for i, section in ipairs(sections) do
    local group, refusal = groups.named(names[i]), refusalOf(section, texts[textsFrom + at + 1])
    local room, groupRoom = capacity - queued(queue), (limits.perGroup.capacity or NEVER) - queued(group)
    local admitted, records, count = {}, {}, 0
    for _ = 1, section.count do
      at = at + 1
      local id = ids[at]
      local letter = refusal or taken[id] and 'd' or count >= room and 'f' or count >= groupRoom and 'g' or 'a'
      if letter == 'a' then
        count = count + 1
        admitted[count], records[count] = id, texts[textsFrom + at]
        if queue.jobs then taken[id] = true end
      elseif letter == 'f' then
        queue.refused = true
      elseif letter == 'g' then
        group.scope.refused = true
        groups.touch(group)
      end
      letters[at] = letter
    end
    if count > 0 then adding.store(section, admitted, records, 0) end
    added = added + count
  end
  if added == #ids then return added, added == 0 end
  local answer = table.concat(letters)
  return answer, not find(answer, '[ar]')
end
