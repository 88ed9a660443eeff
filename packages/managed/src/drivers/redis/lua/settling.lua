-- Stores outcomes. A caller sends them as moves: those in a row that are alike, but for their results.
-- `Move` in outcomes.ts describes one.

local UNSETTLED, SETTLED = string.byte('10', 1, 2)

function settling.count(total, count)
  if total then queue.totals[total] = (queue.totals[total] or 0) + count end
end

function settling.noteError(json)
  write('HSET', META, 'last-error', digits(now) .. ' ' .. json)
end

local function refund(lease, place, cost)
  local part = leases.partsByPlace(lease)[place]
  local group = groups.named(part.group)
  for letter in string.gmatch(part.charged, '.') do
    local scope, isCost = find('rc', letter) and group.scope or queue.scope, find('cC', letter)
    rates.refund(scope, isCost and 'costRate' or 'rate', lease.claimedAt, isCost and cost or 1)
    -- Those who wait for the rate have been told a time that is now too late.
    wake.now()
  end
end

-- Places a cohort that is to run again. One that goes to the front of its lane is left in `released`.
local function putBack(cohort, move, woken, released)
  if move.error and queue.jobs then ends.setDetails(cohort, move.error) end
  local parks = move.kind == 'park'
  local delay = woken and 0 or move.delay or not parks and 0
  local toFront = move.kind == 'release' or move.holdsGroup
  if parks then cohort.resumable = true end
  if delay == 0 and toFront then
    released[#released + 1] = cohort
  elseif delay == 0 then
    places.schedule(cohort, now)
  else
    cohort.holdsGroup, cohort.parked = toFront or nil, parks or nil
    places.postpone(cohort, move.state or 'delayed', delay and now + delay or nil)
  end
end

-- Applies a move to the places that its lease still held. `results` has a text for each, if it has any.
local function apply(lease, move, held, results, outcome)
  for _, place in ipairs(move.refund and held or NONE) do refund(lease, place, move.refund) end
  local woken = move.expect and not values.allRead(move.expect)
  if move.put then values.put(move.put) end
  local at, kind, history = 0, move.kind, move.history
  for _, cohort in ipairs(leases.takeOut(lease, held)) do
    local count = #cohort.ids
    cohort.lost, cohort.excused, cohort.exactHistory = nil, nil, move.exactHistory
    if history then
      cohort.attempts, cohort.failures, cohort.crashes, cohort.maxBatch = unpack(history)
    else
      cohort.attempts = cohort.attempts + 1
    end
    if cohort.cancel then
      for i = 1, count do outcome.cancelled[#outcome.cancelled + 1] = held[at + i] end
      ends.cancelInstead(cohort)
    else
      settling.count(move.total, count)
      if move.isLastFailure then settling.noteError(move.error) end
      if move.group then cohort.group = move.group end
      if move.priority then cohort.priority = move.priority end
      if move.record then cohorts.rewrite(cohort, move.record) end
      if kind == 'done' or kind == 'dead' or kind == 'cancelled' then
        ends.enter(cohort, kind, move.error, results, at)
      else
        putBack(cohort, move, woken, outcome.released)
      end
    end
    at = at + count
  end
end

-- An item of a batch queue that is done leaves nothing, so it need not be read.
local function forget(lease, held)
  settling.count('done', #held)
  if lease.allInline then return end
  local ids, all = {}, leases.idsOf(lease)
  for i = 1, #held do ids[i] = all[held[i]] end
  ids = cohorts.storedIds(ids)
  cohorts.deleteEach(RECORDS, ids)
  cohorts.deleteEach(STATES, ids)
end

-- Whether one move does a whole lease of inline items, as is usual. Then no place need be looked at.
local function isAllDone(lease, move)
  local isWhole = #move.spans == 2 and move.spans[2] - move.spans[1] + 1 == #lease.bitmap and not find(lease.bitmap, '0', 1, true)
  return isWhole and lease.allInline and move.kind == 'done' and not move.refund
end

-- Answers with the places that were settled already and those of the jobs that ended as cancelled
-- instead, or with 0 if the lease is gone.
function settling.settle(token, moves)
  local lease = leases.load(token)
  if not lease then return 0 end
  if #moves == 1 and isAllDone(lease, moves[1]) then
    settling.count('done', #lease.bitmap)
    leases.setBitmap(lease, '')
    wake.checkIdle()
    return { NONE, NONE }
  end
  local bitmap, stale = { string.byte(lease.bitmap, 1, -1) }, {}
  local outcome, texts, lastText = { cancelled = {}, released = {} }, round.texts, round.textsFrom
  for _, move in ipairs(moves) do
    local held, results, count = {}, move.hasResults and {}, 0
    for at = 1, #move.spans, 2 do
      for place = move.spans[at], move.spans[at + 1] do
        if results then lastText = lastText + 1 end
        if bitmap[place] == UNSETTLED then
          count = count + 1
          bitmap[place], held[count] = SETTLED, place
          if results then results[count] = texts[lastText] end
        else
          stale[#stale + 1] = place
        end
      end
    end
    if count > 0 and move.kind == 'done' and not (queue.jobs or move.refund) then
      forget(lease, held)
    elseif count > 0 then
      apply(lease, move, held, results, outcome)
    end
  end
  if #outcome.released > 0 then places.prepend(outcome.released) end
  leases.setBitmap(lease, string.char(unpack(bitmap)))
  wake.checkIdle()
  return { stale, outcome.cancelled }
end
