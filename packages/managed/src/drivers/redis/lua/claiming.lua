-- Claims.

-- Starts the receipt of a claim that must make no further lease. No token has a space.
local CLAIMED = 'claim '

-- Takes stored records out of their lanes: the first `taken[cohort]` of each cohort. Gives the state of
-- each cohort, as text.
local function startStored(list, taken, token)
  local texts = {}
  for _, cohort in ipairs(list) do
    local debounced = cohort.debouncedAt
    cohorts.truncate(cohort, taken[cohort])
    lists.remove(cohort)
    if debounced then places.endDebounce(cohort) end
    cohort.state, cohort.serial = 'active', nil
    if queue.jobs then cohort.token, cohort.startedAt = token, now end
    -- Nobody asks for an item of a batch queue by its id, so its state need not say that it is active.
    texts[cohort] = (queue.jobs or debounced) and cohorts.save(cohort) or cohorts.asLoaded[cohort] or cohorts.encode(cohort)
  end
  return texts
end

-- Leases the records of a choice. Gives them as `Rows` in codec.ts says, and the cohorts of those that
-- are stored.
local function start(choice, token, excused)
  local pieces, entries, states, stored, taken, digests = choice.pieces, {}, {}, {}, {}, {}
  for at = 1, #pieces, 2 do
    local cohort, count = pieces[at], pieces[at + 1]
    states[at], states[at + 1] = count, cohort.gone and cohorts.inlineState(cohort) or false
    if cohort.gone then
      entries[#entries + 1] = lists.takeInline(cohort, count)
      for _, digest in ipairs(cohorts.digestsIn(entries[#entries])) do digests[#digests + 1] = digest end
    else
      if not taken[cohort] then stored[#stored + 1], taken[cohort] = cohort, 0 end
      local ids, last, passed = cohort.ids, #entries, taken[cohort]
      for i = 1, count do entries[last + i] = ids[passed + i] end
      taken[cohort] = passed + count
      for _ = 1, cohort.digest and count or 0 do digests[#digests + 1] = cohort.digest end
    end
  end
  if #digests > 0 then places.prefetchKeys(digests) end
  for _, digest in ipairs(digests) do places.countKey(digest, -1) end
  local texts = #stored > 0 and startStored(stored, taken, token)
  for at = 1, texts and #pieces or 0, 2 do states[at + 1] = states[at + 1] or texts[pieces[at]] end
  if choice.count > 0 then leases.create(token, choice, entries, excused) end
  replyRoom = replyRoom - choice.bytes
  local records, ids = cohorts.readRecords(entries)
  return { ids, states, records, NONE }, stored
end

-- If the first answer never arrived, it may have been too large for the link. Then the lease gives up
-- what is past the present limit, or the repeats would time out for ever.
local function repeatClaim(lease, terms)
  local choice, everything = choosing.nothing(), {}
  for place = 1, #leases.idsOf(lease) do everything[place] = place end
  local held = leases.cohortsAt(lease, everything)
  choice.count = cohorts.fit(held, not terms.unanswered)
  if choice.count < #lease.ids then leases.giveBack(lease, choice.count) end
  choice.sizes = lease.sizes
  return choice, cohorts.describe(held), held
end

-- Pairs of an id and a page, for those of these jobs that have values.
local function valuesOf(list)
  local pages = {}
  for _, cohort in ipairs(list) do
    for _, id in ipairs(cohort.hasValues and cohort.ids or NONE) do
      pages[#pages + 1] = { id, values.page('job:' .. id, false, PORTION, true) }
    end
  end
  return pages
end

-- Answers as `ClaimAnswer` in queue.ts says.
function claiming.claim(token, terms)
  local lease, choice, rows, stored = leases.load(token)
  if lease then
    choice, rows, stored = repeatClaim(lease, terms)
  else
    places.promote()
    if leases.nextDeadline() <= now then recovery.takeBack() end
    choice = (replyRoom <= 0 or receipts.find(CLAIMED .. token)) and choosing.nothing() or choosing.choose(terms)
    rows, stored = start(choice, token, terms.ahead)
  end
  local deadline = choice.count > 0 and now + terms.leaseTime or NEVER
  local due = min(choice.due, turns.nextHold(), deadline)
  wake.noteDue(due)
  due = min(due, places.nextDue(), leases.nextDeadline())
  if deadline < NEVER then leases.setDeadline(token, deadline) end

  local startable = choice.startable or choice.cutShort and queue.waiting > 0 and 1 or 0
  if startable == 0 then wake.noteSleep(due) end
  wake.noteClaim()
  local nextDue = due == NEVER and -1 or max(0, math.ceil(due - now))
  local ordered, maxWorkersEach = limits.perGroup.ordered and 1 or 0, (controls.overrides or NONE).maxWorkersEach or -1
  return { now, queue.waiting, startable, nextDue, ordered, maxWorkersEach, choice.sizes, rows, valuesOf(stored) }
end

-- These claims were sent twice, and answered. The other copy may still come once their lease has
-- ended, and would then lease records to nobody.
function claiming.claimed(tokens)
  for _, token in ipairs(tokens) do receipts.keep(CLAIMED .. token, 1) end
  return 0
end
