-- Claims.

-- Starts the receipt of a claim that must make no further lease. No token has a space.
local CLAIMED = 'claim '

-- Takes the chosen records out of their lanes. Gives the new state of each cohort, as text.
local function start(choice, token)
  local pieces, taken, order = choice.pieces, {}, {}
  for at = 1, #pieces, 2 do
    local cohort = pieces[at]
    if not taken[cohort] then order[#order + 1] = cohort end
    taken[cohort] = (taken[cohort] or 0) + pieces[at + 1]
  end

  local texts = {}
  places.prefetchKeys(order)
  for _, cohort in ipairs(order) do
    local debounced = cohort.debouncedAt
    cohorts.truncate(cohort, taken[cohort])
    lists.remove(cohort)
    places.countKey(cohort, -1)
    if debounced then places.endDebounce(cohort) end
    cohort.state, cohort.serial = 'active', nil
    if queue.jobs then cohort.token, cohort.startedAt = token, now end
    -- Nobody asks for an item of a batch queue by its id, so its state need not say that it is active.
    texts[cohort] = (queue.jobs or debounced) and cohorts.save(cohort) or cohorts.encode(cohort)
  end
  return texts
end

-- Gives the records of a choice as `Rows` in codec.ts says, and then the values of those jobs that have
-- any: pairs of an id and a page.
local function describe(choice, texts)
  local pieces, states, pages, seen = choice.pieces, {}, {}, {}
  replyRoom = replyRoom - choice.bytes
  for at = 1, #pieces, 2 do
    local cohort = pieces[at]
    states[at], states[at + 1] = pieces[at + 1], texts[cohort] or cohorts.encode(cohort)
    for _, id in ipairs(cohort.hasValues and not seen[cohort] and cohort.ids or NONE) do
      seen[cohort] = true
      pages[#pages + 1] = { id, values.page('job:' .. id, false, CHUNK, true) }
    end
  end
  local records, names = cohorts.readRecords(choice.ids)
  return { names, states, records, NONE }, pages
end

-- If the first answer never arrived, it may have been too large for the link. Then the lease gives up
-- what is past the present limit, or the repeats would time out for ever.
local function repeatClaim(lease, terms)
  local choice, room, everything = choosing.nothing(), replyRoom, {}
  for place = 1, #leases.idsOf(lease) do everything[place] = place end
  local held = leases.cohortsAt(lease, everything)
  local kept = terms.unanswered and cohorts.fit(held) or #lease.ids
  if kept < #lease.ids then leases.giveBack(lease, kept) end
  replyRoom, choice.ids, choice.sizes = room, lease.ids, lease.sizes
  for i, cohort in ipairs(held) do
    choice.pieces[2 * i - 1], choice.pieces[2 * i] = cohort, #cohort.ids
    choice.bytes = choice.bytes + #cohort.ids * cohort.size
  end
  return choice
end

-- Answers as `ClaimAnswer` in queue.ts says.
function claiming.claim(token, terms)
  local lease, choice, texts = leases.load(token), nil, NONE
  if lease then
    choice = repeatClaim(lease, terms)
  else
    places.promote()
    if leases.nextDeadline() <= now then recovery.takeBack() end
    choice = (replyRoom <= 0 or receipts.find(CLAIMED .. token)) and choosing.nothing() or choosing.choose(terms)
    texts = start(choice, token)
    if #choice.ids > 0 then leases.create(token, choice, terms.ahead) end
  end
  local deadline = #choice.ids > 0 and now + terms.leaseTime or NEVER
  local due = min(choice.due, turns.nextHold(), deadline)
  wake.noteDue(due)
  due = min(due, places.nextDue(), leases.nextDeadline())
  if deadline < NEVER then leases.setDeadline(token, deadline) end

  local startable = choice.startable or choice.cutShort and queue.waiting > 0 and 1 or 0
  if startable == 0 then wake.noteSleep(due) end
  wake.noteClaim()
  local nextDue = due == NEVER and -1 or max(0, math.ceil(due - now))
  local ordered, maxWorkersEach = limits.perGroup.ordered and 1 or 0, (controls.overrides or NONE).maxWorkersEach or -1
  return { now, queue.waiting, startable, nextDue, ordered, maxWorkersEach, choice.sizes, describe(choice, texts) }
end

-- These claims were sent twice, and answered. The other copy may still come once their lease has
-- ended, and would then lease records to nobody.
function claiming.claimed(tokens)
  for _, token in ipairs(tokens) do receipts.keep(CLAIMED .. token, 1) end
  return 0
end
