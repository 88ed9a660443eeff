-- Dumps and loads whole records. `Transfer` in the contract has the rules.

-- A page is one lease, and the cursor is its place among the deadlines.
local function pageActive(cursor)
  local at = tonumber(cursor or 0)
  local tokens = read('ZRANGE', DEADLINES, digits(at), digits(at + 1))
  local lease = tokens[1] and leases.load(tokens[1])
  local found = lease and leases.cohortsAt(lease, leases.unsettled(lease, 1)) or {}
  return found, tokens[2] and digits(at + 1), lease and lease.excused
end

-- Answers with the rows, their members of FOLLOWS, 1 if their lease is excused, and a cursor if more follow.
function transfer.dumpRecords(state, cursor)
  local found, rest, excused
  if state == 'active' then
    found, rest, excused = pageActive(cursor)
  else
    found, rest = lists.page(lists.prefix(state), PORTION, { cursor = cursor, fitted = true })
  end
  local follows = {}
  for _, cohort in ipairs(found) do
    for _, id in ipairs(cohort.followed and cohort.ids or NONE) do
      for _, member in ipairs(read('ZRANGE', FOLLOWS, '[' .. id .. '\0', '(' .. id .. '\1', 'BYLEX')) do
        follows[#follows + 1] = member
      end
    end
  end
  return { cohorts.describe(found), follows, excused and 1 or 0, rest }
end

-- Answers with fields and texts by turns, from this place in VALUE_ORDER on.
function transfer.dumpValues(from)
  local page = {}
  for i, field in ipairs(read('ZRANGE', VALUE_ORDER, digits(from), digits(from + PORTION - 1))) do
    if i > 1 and replyRoom <= 0 then break end
    local text = read('HMGET', VALUES, field)[1] or ''
    page[2 * i - 1], page[2 * i], replyRoom = field, text, replyRoom - #text
  end
  return page
end

-- It must be the round's only call, since the other modules remember what they have read.
local function erase()
  round.checkPermissions({ 'UNLINK' })
  call('UNLINK', RECORDS, STATES, DETAILS, LISTS, KEY_COUNTS, GROUPS, GROUP_NAMES, TURNS, HOLDS, EXPIRIES,
    VALUES, VALUE_ORDER, FOLLOWS)
  queue = round.newQueue()
end

-- The texts are for each record its own, and then its detail and its progress if its state has them.
local function store(ids, states)
  local texts, at, names, digests = round.texts, round.textsFrom, {}, {}
  local function nextText()
    at = at + 1
    return texts[at]
  end
  for i, state in ipairs(states) do names[i], digests[#digests + 1] = state.group or '', state.digest end
  groups.prefetch(names)
  places.prefetchKeys(digests)
  for i, id in ipairs(ids) do
    local cohort = cohorts.make(states[i], { id })
    write('HSET', RECORDS, id, nextText())
    if cohort.detail then write('HSET', DETAILS, id, nextText()) end
    if cohort.progress then write('HSET', DETAILS, cohorts.progressField(id), nextText()) end
    if cohort.debouncedAt then write('HSET', KEY_COUNTS, places.debounceField(cohort.digest), id) end
    places.enter(cohort, cohort.state)
  end
end

-- `expect` and `next` are JSON, or false.
function transfer.load(part)
  if (controls.json.copying or false) ~= part.expect then return 'refused', true end
  if part.erase then erase() end
  controlling.set({ copying = part.next })
  store(part.ids, part.states)
  if part.totals then queue.totals = part.totals end
  if part.lastError then write('HSET', META, 'last-error', part.lastError) end
  return 'done'
end
