-- Goes through the groups that may start, in their order. It merges TURNS, which must not change
-- meanwhile, with the groups that have been served and may go again.

-- The bytes before the name in a member of TURNS.
local RANK_BYTES = 24

-- The names that have been read, the first of them that has not been served, and how many to read next.
local names, at, page, exhausted, skipped

-- The groups that may go again, in their order from `againAt` on.
local again, againAt

-- `expected` is about how many groups will be served.
function rotation.start(expected)
  names, at, page, exhausted, skipped, again, againAt = {}, 1, expected + 1, false, 0, {}, 1
end

local function comesBefore(a, b)
  local laneA, laneB = a.lanes[1], b.lanes[1]
  if laneA.priority ~= laneB.priority then return laneA.priority > laneB.priority end
  local loadA, loadB = a.workers / groups.shareOf(a), b.workers / groups.shareOf(b)
  if loadA ~= loadB then return loadA < loadB end
  if laneA.turn ~= laneB.turn then return laneA.turn < laneB.turn end
  return laneA.serial < laneB.serial
end

-- Whether it has met so many groups that a tighter limit holds that it must leave the rest.
function rotation.isCutShort()
  return skipped >= PORTION / 2
end

local function firstUnserved()
  while not rotation.isCutShort() do
    if at > #names and not exhausted then
      local more = read('ZRANGE', TURNS, #names, #names + page - 1)
      for i, member in ipairs(more) do
        more[i] = sub(member, RANK_BYTES + 1)
        names[#names + 1] = more[i]
      end
      groups.prefetch(more)
      exhausted, page = #more < page, 2 * page
    end
    if at > #names then return end
    local group = groups.named(names[at])
    if group.lanes[1] and not limits.groupHold(group) then return group end
    groups.touch(group)
    at, skipped = at + 1, skipped + 1
  end
end

function rotation.peek()
  local unserved, served = firstUnserved(), again[againAt]
  if rotation.isCutShort() then return end
  return served and not (unserved and comesBefore(unserved, served)) and served or unserved
end

function rotation.hasOneGroup()
  return exhausted and #names == 1
end

-- The group that `peek` gave has had its turn.
function rotation.served(group)
  if group == again[againAt] then againAt = againAt + 1 else at = at + 1 end
  if not group.lanes[1] or limits.groupHold(group) then return end
  local place = #again + 1
  while place > againAt and comesBefore(group, again[place - 1]) do place = place - 1 end
  table.insert(again, place, group)
end

-- It is only for an estimate, so a user who may not count must still get the reply.
local function countTurns()
  return tonumber(redis.pcall('ZCARD', TURNS)) or #names
end

-- About how many batches may start, once `peek` has given a group.
function rotation.estimate(batchSize)
  local function batchesOf(group) return min(math.ceil(group.waiting / batchSize), limits.freeWorkersOf(group)) end
  local count = (exhausted and #names or countTurns()) - at + 1
  if count > 0 then count = count - 1 + batchesOf(groups.named(names[at])) end
  for i = againAt, #again do count = count + batchesOf(again[i]) end
  return max(1, min(count, limits.freeWorkers()))
end
