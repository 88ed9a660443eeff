-- When to give the hints `work`, `room` and `idle`.
--
-- A claim that leaves nothing startable sets `queue.asleep`, and notes in `sleepUntil` when its caller
-- will look again unasked. Only then is `work` needed, and only for what is still there at the end of
-- the round. So a busy queue gives none, and nor does a settle whose own claim takes what it freed.
-- `queue.counted` says that a watcher has counted the records, and waits for the next.

function wake.now()
  hints.work, queue.asleep, queue.sleepUntil, queue.counted = true, false, 0, nil
end

-- Something will be due at this time.
function wake.noteDue(time)
  if queue.asleep and time < queue.sleepUntil then wake.now() end
end

function wake.noteSleep(untilTime)
  queue.asleep, queue.sleepUntil, mayHaveWork = true, max(queue.sleepUntil, untilTime), false
end

-- The caller's claim has seen all that this round has done so far, so it need not claim again for that.
function wake.noteClaim()
  if hints.work then hints.work = 'work ' .. request.handle end
end

function wake.madeRoomIn(group)
  if queue.refused or group.scope.refused then hints.room = true end
  queue.refused, group.scope.refused = nil, nil
end

local function hintIfStartable()
  if limits.freeWorkers() <= 0 or #read('ZRANGE', TURNS, '0', '0') == 0 then return end
  local time, fleet = queue.scope.pausedUntil or 0, limits.fleet
  -- A record that is too costly waits for no rate.
  if fleet.rate and not fleet.costRate and not limits.perGroup.costRate then
    time = max(time, rates.fitsAt(queue.scope, 'rate', fleet.rate, 1))
  end
  if time > now then wake.noteDue(time) else wake.now() end
end

-- Is called after each call that may have left the queue empty.
function wake.checkIdle()
  if not mayBeIdle or queue.waiting + queue.active > 0 then return end
  hints.idle, mayBeIdle = true, false
  -- Whoever finds the queue empty drops their timers.
  wake.noteSleep(NEVER)
end

function wake.finish()
  wake.checkIdle()
  if queue.asleep and mayHaveWork and queue.waiting > 0 then hintIfStartable() end
end
