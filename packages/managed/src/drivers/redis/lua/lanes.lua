-- Reads the front of a lane. What has been read is kept in `lane.front` until the lane changes, and a
-- claim moves through it there.

local withFronts = {}

-- A job's state may change while its lane does not, so a claim must trust no earlier read.
function lanes.forget()
  for _, lane in ipairs(withFronts) do lane.front = nil end
  withFronts = {}
end

-- Gives the cohort or the inline run at the front of a lane, how many of its records have been passed,
-- and how many are left. `wanted` is how many records the caller expects to take.
function lanes.head(group, lane, wanted)
  local front = lane.front
  if not (front and front.cohorts[front.at]) then
    -- Each read goes further than the last, since a lane may have many turns of one record.
    local reach = max(1, min(max(wanted, front and 4 * front.reach or 0), lane.count, PORTION))
    local found, serial, slot = lists.front(group.name, lane.priority, reach, front and front.serial, front and front.slot)
    if #found == 0 then
      -- Its ids were deleted by hand. Each reads as a damaged record, so that the loss is told.
      local state = { state = 'waiting', group = group.name, priority = lane.priority }
      found = { cohorts.make(state, { 'missing-' .. digits(nextSerial()) }) }
    end
    front = { cohorts = found, serial = serial, slot = slot, reach = reach, at = 1, passed = 0 }
    lane.front, withFronts[#withFronts + 1] = front, lane
  end
  local cohort = front.cohorts[front.at]
  return cohort, front.passed, (cohort.count or #cohort.ids) - front.passed
end

-- Passes `count` of the `left` records of the cohort that `head` gave.
function lanes.pass(lane, count, left)
  local front = lane.front
  if count == left then front.at, front.passed = front.at + 1, 0 else front.passed = front.passed + count end
end

-- The cost of a record of what `head` gave, counted from 1.
function lanes.costAt(cohort, index)
  return cohorts.costOf(cohort.gone and lists.slotsOf(cohort)[cohort.gone + index] or cohort.ids[index])
end

function lanes.headCost(group)
  local cohort, passed = lanes.head(group, group.lanes[1], 1)
  return lanes.costAt(cohort, passed + 1)
end
