-- Reads the front of a lane. What has been read is kept in `lane.front` until the lane changes, and a
-- claim moves through it there.

local withFronts = {}

-- A job's state may change while its lane does not, so a claim must trust no earlier read.
function lanes.forget()
  for _, lane in ipairs(withFronts) do lane.front = nil end
  withFronts = {}
end

-- Gives the cohort at the front of a lane, and how many of its ids have been passed. `wanted` is how
-- many records the caller expects to take.
function lanes.head(group, lane, wanted)
  local front = lane.front
  if not (front and front.cohorts[front.at]) then
    -- Each read goes further than the last, since a lane may have many turns of one record.
    local behind = front and front.behind + front.reach or 0
    local reach = min(max(wanted, 4 * behind), lane.count, CHUNK)
    local found = lists.front(group.name, lane.priority, max(1, reach), behind)
    if #found == 0 then
      -- Its ids were deleted by hand. Each reads as a damaged record, so that the loss is told.
      local state = { state = 'waiting', group = group.name, priority = lane.priority }
      found = { cohorts.make(state, { 'missing-' .. digits(nextSerial()) }) }
    end
    front = { cohorts = found, behind = behind, reach = max(1, reach), at = 1, passed = 0 }
    lane.front, withFronts[#withFronts + 1] = front, lane
  end
  return front.cohorts[front.at], front.passed
end

-- Passes records of the cohort that `head` gave.
function lanes.pass(lane, count)
  local front = lane.front
  front.passed = front.passed + count
  if front.passed == #front.cohorts[front.at].ids then front.at, front.passed = front.at + 1, 0 end
end

function lanes.headCost(group)
  local cohort, passed = lanes.head(group, group.lanes[1], 1)
  return cohorts.costOf(cohort.ids[passed + 1])
end
