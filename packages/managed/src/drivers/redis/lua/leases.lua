-- Leases. Each has its deadline in DEADLINES, and two fields in LEASES. That of its token has:
--
--   bitmap      a digit for each record: 1 until it is settled, then 0
--   excused     whether its loss is no crash
--   cancelled   the ids of its jobs that have been
--   claimedAt   the time of its claim
--   parts       what each group got in one turn: one batch, or several batches of one record
--   allInline   whether a record that is done leaves nothing to delete
--   apart       how many long entries it has
--
-- The other has its entries (see cohorts.lua) and the sizes of its batches. It is read only when those
-- are needed. Lua would hash a long entry again to pack it, so that has a numbered field of its own, and
-- its number stands for it.

-- The earliest deadline, once this round has read it.
local firstDeadline

local function contentsField(token)
  return token .. ' contents'
end

-- `charged` has a letter for each rate that has counted it.
function leases.part(head, count, batches, charged)
  return { head.group, count, batches, charged or '', head.priority, head.readyAt or 0 }
end

function leases.save(lease)
  write('HSET', LEASES, lease.token,
    cmsgpack.pack(lease.bitmap, lease.excused, lease.cancelled, lease.claimedAt, lease.parts, lease.allInline, lease.apart))
end

function leases.create(token, choice, entries, excused, cancelled)
  local packed, apart = queue.jobs and entries or {}, 0
  for i, entry in ipairs(queue.jobs and NONE or entries) do
    if #entry > SMALL then
      apart = apart + 1
      write('HSET', LEASES, token .. ' ' .. apart, entry)
    end
    packed[i] = #entry > SMALL and apart or entry
  end
  leases.save({
    token = token, bitmap = string.rep('1', choice.count), excused = excused or false, cancelled = cancelled or NONE,
    claimedAt = now, parts = choice.parts, allInline = #cohorts.storedIds(entries) == 0, apart = apart,
  })
  write('HSET', LEASES, contentsField(token), cmsgpack.pack({ packed, choice.sizes }))
end

function leases.load(token)
  local packed = queue.active > 0 and read('HMGET', LEASES, token)[1]
  if not packed then return end
  local bitmap, excused, cancelled, claimedAt, parts, allInline, apart = cmsgpack.unpack(packed)
  return {
    token = token, bitmap = bitmap, excused = excused, cancelled = cancelled, claimedAt = claimedAt, parts = parts,
    allInline = allInline, apart = apart,
  }
end

function leases.idsOf(lease)
  if lease.ids then return lease.ids end
  local entries, sizes = unpack(cmsgpack.unpack(read('HMGET', LEASES, contentsField(lease.token))[1]))
  lease.ids, lease.sizes = queue.jobs and entries or {}, sizes
  for _, entry in ipairs(queue.jobs and NONE or entries) do
    cohorts.split(type(entry) == 'number' and read('HMGET', LEASES, lease.token .. ' ' .. entry)[1] or entry, 1, lease.ids)
  end
  return lease.ids
end

function leases.setDeadline(token, time)
  write('ZADD', DEADLINES, digits(time), token)
  firstDeadline = nil
end

function leases.nextDeadline()
  if queue.active == 0 then return NEVER end
  firstDeadline = firstDeadline or turns.firstScore(DEADLINES)
  return firstDeadline
end

-- The part that each place of a lease is in.
function leases.partsByPlace(lease)
  if lease.byPlace then return lease.byPlace end
  local byPlace, place = {}, 0
  for _, fields in ipairs(lease.parts) do
    local group, count, _, charged, priority, readyAt = unpack(fields)
    local part = { state = 'active', group = group, charged = charged, priority = priority, readyAt = readyAt, size = SMALL }
    for i = 1, count do byPlace[place + i] = part end
    place = place + count
  end
  lease.byPlace = byPlace
  return byPlace
end

function leases.cohortsAt(lease, placeList)
  local ids, parts, all, byPlace = {}, {}, leases.idsOf(lease), leases.partsByPlace(lease)
  for i, place in ipairs(placeList) do ids[i], parts[i] = all[place], byPlace[place] end
  return cohorts.load(ids, parts)
end

-- The same for records that leave the lease, and are to be kept.
function leases.takeOut(lease, placeList)
  local list = leases.cohortsAt(lease, placeList)
  for _, cohort in ipairs(queue.jobs and NONE or list) do cohorts.storeInline(cohort) end
  return list
end

-- The places from `first` on that are not settled.
function leases.unsettled(lease, first)
  local found = {}
  for place = first, #lease.bitmap do
    if sub(lease.bitmap, place, place) == '1' then found[#found + 1] = place end
  end
  return found
end

local function countUnsettled(bitmap, from, to)
  return select(2, string.gsub(sub(bitmap, from, to), '1', ''))
end

-- Gives a lease a new bitmap, and frees the workers whose batches are through. It ends with the last.
function leases.setBitmap(lease, bitmap)
  if limits.freeWorkers() <= 0 then mayHaveWork = true end
  local before, names, from = lease.bitmap, {}, 1
  local over = not find(bitmap, '1', 1, true)
  -- Most leases are settled whole, and then nothing need be counted.
  local whole = over and not find(before, '0', 1, true)
  for i, part in ipairs(lease.parts) do names[i] = part[1] end
  groups.prefetch(names)
  for _, part in ipairs(lease.parts) do
    local count, batches = part[2], part[3]
    local was, is, to = count, 0, from + count - 1
    if not whole then was, is = countUnsettled(before, from, to), countUnsettled(bitmap, from, to) end
    if was ~= is then
      local group = groups.named(part[1])
      groups.count(group, 'active', is - was)
      groups.count(group, 'workers', batches > 1 and is - was or is == 0 and -1 or 0)
    end
    from = to + 1
  end
  lease.bitmap = bitmap
  if not over then return leases.save(lease) end
  write('HDEL', LEASES, lease.token, contentsField(lease.token))
  for number = 1, lease.apart do write('HDEL', LEASES, lease.token .. ' ' .. number) end
  write('ZREM', DEADLINES, lease.token)
  firstDeadline, mayBeIdle = nil, true
end

-- Puts back all but the first `kept` records of a lease that nobody has heard of.
function leases.giveBack(lease, kept)
  places.prepend(recovery.survivors(leases.takeOut(lease, leases.unsettled(lease, kept + 1))))
  leases.setBitmap(lease, sub(lease.bitmap, 1, kept) .. string.rep('0', #lease.bitmap - kept))
  local sizes, left = {}, kept
  for i, size in ipairs(lease.sizes) do
    if left > 0 then sizes[i], left = min(size, left), left - math.abs(size) end
  end
  lease.ids, lease.sizes = { unpack(lease.ids, 1, kept) }, sizes
  write('HSET', LEASES, contentsField(lease.token), cmsgpack.pack({ lease.ids, sizes }))
end

-- Answers 0 if the lease is gone, and otherwise with the id and the reason of each cancelled job in it.
function leases.renew(token, leaseTime, excuse)
  local lease, cancelled = leases.load(token), {}
  if not lease then return 0 end
  leases.setDeadline(token, now + leaseTime)
  if excuse and not lease.excused then
    lease.excused = true
    leases.save(lease)
  end
  for _, id in ipairs(lease.cancelled) do
    local job = cohorts.one(id)
    if job and job.token == token and job.cancel then cancelled[#cancelled + 1] = { id, job.cancel } end
  end
  return cancelled
end
