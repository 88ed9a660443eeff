-- Runs one part of a migration, and answers 1 if more are left.
--
-- The first part sets the version to 3, which each script of an earlier release checks before it does
-- anything. It also sets `migration` in META, which keeps the present scripts out, and says which
-- phase is next. A part moves records to the new keys and deletes them from the old. So it needs no
-- cursor, can be repeated, and leaves the server holding each record once.
--
-- Format 1 is format 2 without groups, jobs and the field `state`. Values are stored as they were.

-- The most records to read at once. Redis cannot tell their size without copying them.
local MAX_READ = 64

-- What format 2 kept of the whole queue.
local oldState

local converted = 0

local function isFull()
  return converted >= PORTION or old.bytes >= request.bytes
end

-- Gives `visit` what `readSome(offset, count)` reads, until the part is full. Gives how many that was,
-- and whether it was all.
local function drain(readSome, visit)
  local count, wanted = 0, 1
  while not isFull() do
    local found, before = readSome(count, wanted), old.bytes
    for _, one in ipairs(found) do visit(one) end
    count, converted = count + #found, converted + #found
    if #found < wanted then return count, true end
    wanted = max(1, min(MAX_READ, 4 * wanted, math.floor((request.bytes - old.bytes) * wanted / (old.bytes - before + 1))))
  end
  return count, false
end

local function drainList(key, visit)
  local count, isOver = drain(function(offset, wanted) return call('LRANGE', key, offset, offset + wanted - 1) end, visit)
  old.delete('LTRIM', key, count, -1)
  return isOver
end

local function drainSet(key, visit)
  local count, isOver = drain(function(offset, wanted) return call('ZRANGE', key, offset, offset + wanted - 1) end, visit)
  if count > 0 then old.delete('ZREMRANGEBYRANK', key, 0, count - 1) end
  return isOver
end

local function enter(cohort, state)
  if cohort then places.enter(cohort, state) end
end

local function enterItem(item)
  if not item.inlineText then return places.enter(item, 'waiting') end
  places.addInline(groups.named(item.group or ''), item.priority or 0, item.readyAt, item.inlineText, 1)
end

local function copyScope(from, to)
  for _, field in ipairs({ 'overrides', 'json', 'pausedUntil', 'rate', 'costRate' }) do to[field] = from[field] end
end

-- A batch queue's lanes are in one hash, under a lane's id and a position, but for that of no group
-- and priority 0. A group has six numbers for each: id, priority, head, tail, turn and serial.
local function moveGroup(name)
  local fields = { cmsgpack.unpack(read('HMGET', old.groups, name)[1] or '') }
  local group, flat = groups.named(name), fields[1] == oldState.epoch and not queue.jobs and fields[9] or NONE
  copyScope(fields[8] or NONE, group.scope)
  groups.touch(group)
  for at = 1, #flat, 6 do
    local id, priority, head, tail = unpack(flat, at, at + 3)
    local count, isOver = drain(function(offset, wanted)
      local positions = {}
      for i = 1, (name ~= '' or priority ~= 0) and min(wanted, tail - head - offset) or 0 do
        positions[i] = struct.pack('>i6i6', id, head + offset + i - 1)
        old.delete('HDEL', old.lanes, positions[i])
      end
      local entries = fetch(old.lanes, positions)
      for i = 1, #positions do entries[i] = entries[i] or '' end
      return entries
    end, function(entry)
      local item = old.item(entry, nil, true)
      item.group, item.priority = name, priority
      enterItem(item)
    end)
    flat[at + 2] = head + count
    if not isOver then
      old.delete('HSET', old.groups, name, cmsgpack.pack(unpack(fields)))
      return false
    end
  end
  old.delete('HDEL', old.groups, name)
  old.delete('ZREM', old.groupOrder, name)
  return true
end

local function moveGroups()
  local names = call('ZRANGE', old.groupOrder, 0, PORTION - 1)
  for _, name in ipairs(names) do
    if isFull() or not moveGroup(name) then return false end
    converted = converted + 1
  end
  return #names < PORTION
end

-- A lease lasts until its deadline, since its handlers may still be running. Their process can no
-- longer settle it, which is no fault of its records, so it is excused.
--
-- `unsettled` has a mark for each entry, and may have a line with the sizes of its batches, in which
-- I stands for 1.
local function moveLease(token)
  local marks, sizes = match(read('HMGET', old.unsettled, token)[1] or '', '^([^\n]*)\n?([^\n]*)')
  local packed = read('HMGET', old.held, token)[1]
  local entries, place, cancelled = packed and cmsgpack.unpack(packed) or NONE, 0, {}
  local ids, choice = {}, { sizes = {}, parts = {} }
  for size in string.gmatch(sizes == '' and digits(#marks) or string.gsub(sizes, 'I', '1'), '%d+') do
    local batch = {}
    for _ = 1, tonumber(size) do
      place = place + 1
      local entry = sub(marks, place, place) == '1' and entries[place]
      local escaped = entry and queue.jobs and old.jobIdIn(entry)
      local held = entry and (queue.jobs and old.job(escaped, 'active') or not queue.jobs and old.item(entry))
      if held then
        held.state, held.token = 'active', queue.jobs and token or nil
        held.cancel = escaped and (oldState.cancels[escaped] or NONE).error or nil
        if held.cancel then cancelled[#cancelled + 1] = held.ids[1] end
        cohorts.save(held)
        batch[#batch + 1], ids[#ids + 1] = held, held.ids[1]
      end
    end
    if #batch > 0 then
      choice.sizes[#choice.sizes + 1], choice.parts[#choice.parts + 1] = #batch, leases.part(batch[1], #batch, 1)
      groups.count(groups.named(batch[1].group), 'active', #batch)
      groups.count(groups.named(batch[1].group), 'workers', 1)
    end
  end
  old.delete('HDEL', old.held, token)
  converted, choice.count = converted + #ids, #ids
  if #ids == 0 then return end
  leases.create(token, choice, ids, true, cancelled)
  leases.setDeadline(token, tonumber(call('ZSCORE', old.leases, token)))
end

-- One lease may fill a part.
local function moveLeases()
  local tokens = call('ZRANGE', old.leases, 0, PORTION - 1)
  for _, token in ipairs(tokens) do
    if isFull() then return false end
    moveLease(token)
    old.delete('ZREM', old.leases, token)
  end
  return #tokens < PORTION
end

-- An item of these lists is a time, one character and an id.
local function moveEnded(state)
  return drainList(old[state], function(item) enter(old.job(match(item, '^%d+.(.*)$'), state), state) end)
end

-- Each gives whether it is through.
local PHASES = {
  moveGroups,
  function()
    return drainList(old.waiting, function(entry) enterItem(old.item(entry, nil, true)) end)
  end,
  -- A job queue's lanes are one sorted set. A member is eight bytes of position, and an id.
  function()
    return not queue.jobs or drainSet(old.lanes, function(member) enter(old.job(sub(member, 9), 'waiting'), 'waiting') end)
  end,
  function()
    return drainSet(old.delayed, function(entry)
      local cohort = queue.jobs and old.job(old.jobIdIn(entry), 'delayed') or not queue.jobs and old.item(entry)
      if cohort then places.postpone(cohort, 'delayed', cohort.readyAt) end
    end)
  end,
  function()
    return drainSet(old.blocked, function(id) enter(old.job(id, 'blocked'), 'blocked') end)
  end,
  moveLeases,
  function()
    return drainSet(old.deadOrder, function(id)
      if queue.jobs then return enter(old.job(id, 'dead'), 'dead') end
      enter(old.deadItem(id, read('HMGET', old.dead, id)[1] or ''), 'dead')
      old.delete('HDEL', old.dead, id)
    end)
  end,
  function() return moveEnded('done') end,
  function() return moveEnded('cancelled') end,
  function()
    return drainSet(old.followers, function(member)
      local id, space, tag = match(member, '^(%Z*)%z(%Z*)%z(.*)$')
      following.add({ ids = { old.unescape(id) } }, space, tag)
    end)
  end,
}

local TOTALS = { 'done', 'retried', 'failed', 'dead', 'released' }

local function start()
  -- Notices are named by the serial, and must sort after those that are there.
  queue.serial, queue.clocks = oldState.serial or 0, oldState.clocks or {}
  copyScope(oldState.scope or NONE, queue.scope)
  for i, total in ipairs(fetch(META, TOTALS)) do queue.totals[TOTALS[i]] = tonumber(total) end
  local packed = read('HMGET', META, 'controls')[1]
  controlling.set(packed and cmsgpack.unpack(packed).json or NONE)
  if request.unique then controlling.set({ unique = '"item"' }) end
  -- Each group is indexed under these controls as it is moved.
  queue.review = nil
  write('HSET', META, 'version', FORMAT)
  write('HSET', META, 'identity', request.opens)
  -- These have a lifetime, and only a process that is now refused could ask for them.
  call('UNLINK', RECEIPTS, RECEIPT_ORDER)
end

local function migratePart()
  local version, _, phase = round.begin()
  if not version or version == FORMAT and not phase then return 0 end
  if version ~= '1' and version ~= '2' and version ~= FORMAT then return redis.error_reply('POOLFORMAT ' .. version) end
  round.checkPermissions({ 'LRANGE', 'LTRIM', 'ZREMRANGEBYRANK', 'UNLINK' })
  round.checkPermissions({ 'ZSCORE' }, 2)
  local packed = version ~= '1' and read('HMGET', META, 'state')[1]
  oldState = packed and cmsgpack.unpack(packed) or NONE
  if not oldState.jobs ~= not request.jobs then return redis.error_reply('POOLKIND other') end
  if not phase then start() end

  phase = tonumber(phase or 1)
  while PHASES[phase] and not isFull() and PHASES[phase]() do phase = phase + 1 end
  write('HSET', META, 'migration', phase)
  round.finish()
  for _, deletion in ipairs(old.deletions) do write(unpack(deletion)) end
  for key in pairs(pending) do flush(key) end
  if PHASES[phase] then return 1 end

  call('UNLINK', unpack(KEYS, #KEYS - 20))
  call('HDEL', META, 'migration', 'state', 'controls', 'upgradable', 'counted', 'refused', 'serial', unpack(TOTALS))
  return 0
end

return round.guard(migratePart)
