-- Chooses the batches of a claim, by the rules of test/model/model.ts. It counts them as active, and
-- leaves the lists as they are. A choice has:
--
--   count        how many records it has
--   sizes        that of each batch: negative for one that is too costly
--   pieces       a cohort or an inline run, and how many of its next records follow, by turns
--   parts        as a lease has them
--   bytes        about how many the records take
--   due          when time alone will let more start
--   startable    how many more batches may start, if it stopped though some may
--   cutShort     whether it stopped at a bound

local function take(choice, cohort, count)
  local pieces = choice.pieces
  local last = #pieces
  if pieces[last - 1] == cohort then
    pieces[last] = pieces[last] + count
  else
    pieces[last + 1], pieces[last + 2] = cohort, count
  end
  choice.count, choice.bytes = choice.count + count, choice.bytes + count * cohort.size
end

-- How many more of a cohort fit the reply. The first record of a claim may have any size.
local function fitting(choice, cohort)
  return max(choice.count == 0 and 1 or 0, math.floor((replyRoom - choice.bytes) / max(1, cohort.size)))
end

-- Takes up to `most` records from the front of a lane. Gives their number and their cost.
local function fill(choice, group, lane, most, costRoom, mayBeLost)
  local count, cost, maxBatch = 0, 0
  while count < most do
    local cohort, passed, left = lanes.head(group, lane, most - count)
    local more = min(most - count, left, fitting(choice, cohort))
    maxBatch = maxBatch or cohort.maxBatch
    if cohort.maxBatch ~= maxBatch or cohort.lost > 0 and not mayBeLost then break end
    for i = 1, costRoom and more or 0 do
      local total = cost + lanes.costAt(cohort, passed + i)
      -- The first is known to fit, and rounding must not say otherwise.
      if total > costRoom and count + i > 1 then
        more, most = i - 1, 0
        break
      end
      cost = total
    end
    if more == 0 then break end
    take(choice, cohort, more)
    lanes.pass(lane, more, left)
    count = count + more
  end
  return count, cost
end

-- Takes one batch under rates, and counts it in them. Gives its size, and a letter for each of them.
local function fillUnderRates(choice, group, lane, most)
  local own, all, scope = limits.of(group), limits.fleet, group.scope
  local costRoom = (own.costRate or all.costRate) and
    min(rates.room(scope, 'costRate', own.costRate), rates.room(queue.scope, 'costRate', all.costRate))
  if costRoom and rates.isTooCostly(group, lanes.headCost(group)) then return -fill(choice, group, lane, 1, nil, true) end
  local room = min(rates.room(scope, 'rate', own.rate), rates.room(queue.scope, 'rate', all.rate))
  local count, cost = fill(choice, group, lane, max(1, math.floor(min(most, room))), costRoom, true)
  rates.use(scope, 'rate', own.rate, count)
  rates.use(scope, 'costRate', own.costRate, cost)
  rates.use(queue.scope, 'rate', all.rate, count)
  rates.use(queue.scope, 'costRate', all.costRate, cost)
  return count, (own.rate and 'r' or '') .. (own.costRate and 'c' or '') .. (all.rate and 'R' or '') .. (all.costRate and 'C' or '')
end

-- Gives a group its turn. Gives false if that must wait for another claim.
local function serve(choice, group, terms)
  local lane, own, all, sizes = group.lanes[1], limits.of(group), limits.fleet, choice.sizes
  local rated = own.rate or own.costRate or all.rate or all.costRate
  local room = min(terms.max - choice.count, lane.count)
  local most = min(terms.batchSize, room)
  -- The only group that may start has every turn. So it is read once, and batches of one are taken at one go.
  local turnsLeft = not rated and rotation.hasOneGroup() and
    min(terms.batches - #sizes, room, limits.freeWorkers(), limits.freeWorkersOf(group)) or 1
  local batches = terms.batchSize == 1 and turnsLeft or 1
  local head = lanes.head(group, lane, min(room, most * turnsLeft))
  if terms.ahead and (rated or own.maxWorkers or all.maxWorkers or limits.perGroup.ordered or head.maxBatch + head.lost > 0) then
    return false
  end
  choice.alone = head.maxBatch > 0 and head.crashes > 0
  if #sizes > 0 and (choice.alone or fitting(choice, head) < 1) then return false end
  if head.maxBatch > 0 then most, batches = min(most, head.maxBatch), 1 end

  local size, charged
  if rated then
    size, charged = fillUnderRates(choice, group, lane, most)
  else
    size = fill(choice, group, lane, most * batches, nil, not terms.ahead or batches == 1)
  end
  local count = math.abs(size)
  if batches > 1 then batches, size = count, 1 end
  for _ = 1, batches do
    sizes[#sizes + 1], queue.clocks[lane.priority] = size, max(queue.clocks[lane.priority] or 0, lane.turn)
    groups.giveNextTurn(group, lane)
  end
  choice.parts[#choice.parts + 1] = leases.part(head, count, batches, charged)
  groups.countIn(group, lane, -count)
  groups.count(group, 'active', count)
  groups.count(group, 'workers', batches)
  wake.madeRoomIn(group)
  return true
end

function choosing.nothing()
  return { count = 0, sizes = {}, pieces = {}, parts = {}, bytes = 0, due = NEVER, cutShort = true }
end

function choosing.choose(terms)
  local choice, behind = choosing.nothing(), turns.catchUp()
  lanes.forget()
  rotation.start(max(0, min(terms.batches, terms.max, limits.freeWorkers(), 100)))
  while queue.waiting > 0 do
    -- With no worker free, a rate does not matter: a settle will give a hint.
    local hold, holdUntil = limits.fleetHold()
    local group = not hold and rotation.peek()
    if group then hold, holdUntil = limits.fleetHold(group) end
    if hold or not group then
      choice.due = holdUntil or NEVER
      break
    end
    if #choice.sizes == terms.batches or choice.count == terms.max or choice.alone or not serve(choice, group, terms) then
      choice.startable = rotation.estimate(terms.batchSize)
      break
    end
    rotation.served(group)
  end
  lanes.forget()
  choice.cutShort = behind or rotation.isCutShort()
  return choice
end
