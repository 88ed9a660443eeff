-- What holds a group or the whole queue back. `controls` has each stored option and the queue's
-- `overrides`, and in `json` their texts.

local inheritsPerGroup = {}

-- Sets the limits in force for the whole queue, and for a group without overrides. Overrides inherit
-- from the options, field by field.
function limits.apply()
  limits.perGroup, limits.fleet = controls.perGroup or NONE, controls.fleet or NONE
  if controls.overrides then limits.fleet = setmetatable(controls.overrides, { __index = limits.fleet }) end
  inheritsPerGroup.__index = limits.perGroup
end

limits.apply()

function limits.of(group)
  local overrides = group.scope.overrides
  return overrides and setmetatable(overrides, inheritsPerGroup) or limits.perGroup
end

function limits.isPaused(scope)
  return (scope.pausedUntil or 0) > now
end

function limits.freeWorkersOf(group)
  return min(limits.perGroup.ordered and 1 or NEVER, limits.of(group).maxWorkers or NEVER) - group.workers
end

function limits.freeWorkers()
  return (limits.fleet.maxWorkers or NEVER) - queue.workers
end

-- What of its own holds a group in which something waits, and until when if time alone ends that. A
-- rate costs the most to check, so unless the reason must be `exact` it is checked last.
function limits.groupHold(group, exact)
  local scope, limit, busy = group.scope, limits.of(group)
  if scope.pausedUntil and scope.pausedUntil > now then return 'pause', scope.pausedUntil end
  if group.workers >= (limit.maxWorkers or NEVER) then
    busy = 'maxWorkers'
  elseif group.holding > 0 or limits.perGroup.ordered and group.workers > 0 then
    busy = 'order'
  end
  if busy and not exact or not (limit.rate or limit.costRate) then return busy end
  local time = rates.holdUntil(scope, limit, group)
  if time then return 'rate', time end
  return busy
end

-- The same of the whole queue. `group` is the one that is next, if any is.
function limits.fleetHold(group)
  local scope, fleet = queue.scope, limits.fleet
  if scope.pausedUntil and scope.pausedUntil > now then return 'pause', scope.pausedUntil end
  local time = group and (fleet.rate or fleet.costRate) and rates.holdUntil(scope, fleet, group)
  if time then return 'rate', time end
  if fleet.maxWorkers and queue.workers >= fleet.maxWorkers then return 'maxWorkers' end
end
