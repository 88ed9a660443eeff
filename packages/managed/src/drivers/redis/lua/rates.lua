-- The windows of rates. A scope has up to two, named as its limits are: `rate` and `costRate`.
--
-- A window has `leased`, a list of time and amount by turns, and the `interval` that was last in
-- force. That one still applies while no rate is set.

-- A window has about this many times at most, since near ones are joined at the latest.
local WINDOW_SLOTS = 1000

-- The sum of each window that this round has looked at, under its present interval.
local sums = {}

local function slotOf(time, window)
  return math.floor(time / (window.interval / WINDOW_SLOTS))
end

-- How much of a rate is used. It drops from the window what has passed.
function rates.used(scope, name, rate)
  local window = scope[name]
  if not window then return 0 end
  local interval = rate and rate.interval or window.interval
  if sums[window] and interval == window.interval then return sums[window] end
  local leased, recent, count, sum = window.leased, {}, 0, 0
  for at = 1, #leased, 2 do
    if leased[at] + interval > now then
      recent[count + 1], recent[count + 2] = leased[at], leased[at + 1]
      count, sum = count + 2, sum + leased[at + 1]
    end
  end
  window.leased, window.interval, sums[window] = recent, interval, sum
  if count == 0 then scope[name] = nil end
  return sum
end

function rates.room(scope, name, rate)
  return rate and rate.limit - rates.used(scope, name, rate) or NEVER
end

function rates.use(scope, name, rate, amount)
  if not rate or amount == 0 then return end
  local sum = rates.used(scope, name, rate)
  local window = scope[name] or { leased = {}, interval = rate.interval }
  local leased = window.leased
  local count = #leased
  if count > 0 and slotOf(leased[count - 1], window) >= slotOf(now, window) then
    leased[count - 1], leased[count] = max(leased[count - 1], now), leased[count] + amount
  else
    leased[count + 1], leased[count + 2] = now, amount
  end
  scope[name], sums[window] = window, sum + amount
end

-- Takes back what was used at a time, if the window still has that.
function rates.refund(scope, name, time, amount)
  local window = scope[name]
  for at = 1, window and #window.leased or 0, 2 do
    if slotOf(window.leased[at], window) == slotOf(time, window) then
      window.leased[at + 1], sums[window] = max(0, window.leased[at + 1] - amount), nil
      return
    end
  end
end

-- When `amount` will fit a rate, or 0 if it does now.
function rates.fitsAt(scope, name, rate, amount)
  if not rate then return 0 end
  local excess = amount - rates.room(scope, name, rate)
  local leased, time = (scope[name] or NONE).leased or NONE, 0
  for at = 1, #leased, 2 do
    if excess <= 0 then break end
    time, excess = math.ceil(leased[at] + rate.interval), excess - leased[at + 1]
  end
  return time
end

-- When all that a window holds will have passed, or 0.
function rates.emptyAt(scope, name, rate)
  rates.used(scope, name, rate)
  local window = scope[name]
  return window and math.ceil(window.leased[#window.leased - 1] + window.interval) or 0
end

function rates.isTooCostly(group, cost)
  local own, all = limits.of(group).costRate, limits.fleet.costRate
  return own and cost > own.limit or all and cost > all.limit
end

-- When a scope's rates will let a group's next record start, or nothing if they do now.
function rates.holdUntil(scope, limit, group)
  local cost = (limits.of(group).costRate or limits.fleet.costRate) and lanes.headCost(group)
  if cost and rates.isTooCostly(group, cost) then return end
  local time = max(rates.fitsAt(scope, 'rate', limit.rate, 1), rates.fitsAt(scope, 'costRate', limit.costRate, cost))
  if time > 0 then return time end
end
