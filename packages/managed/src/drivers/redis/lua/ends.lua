-- How records end. DETAILS has, under a record's id, its result if it is done, and otherwise its latest
-- error as JSON. Its state has the size of that as `detail`.

-- The lines to publish: for each cohort its state and ids, and then the detail of each.
local news = {}

local function tell(state, ids, details)
  news[#news + 1] = state .. ' ' .. cjson.encode(ids) .. '\n' .. details
end

-- Gives each of a cohort `text`, or the texts that follow `texts[from]`, or with neither nothing.
function ends.setDetails(cohort, text, texts, from)
  local ids, size = cohort.ids, text and #text
  for i = 1, texts and #ids or 0 do size = max(size or 0, #texts[from + i]) end
  if size then
    cohorts.setEach(DETAILS, ids, text, texts, from)
  elseif cohort.detail then
    cohorts.deleteEach(DETAILS, ids)
  end
  cohort.detail = size
end

local function enterEach(cohort, state)
  local ids = cohort.ids
  for _, id in ipairs(ids) do
    cohort.ids = { id }
    places.enter(cohort, state)
  end
  cohort.ids = ids
end

-- Ends a cohort that has left its place, with an error, or with the results after `results[from]`.
function ends.enter(cohort, state, problem, results, from)
  local ids = cohort.ids
  if not queue.jobs and state ~= 'dead' then return removal.erase(cohort) end
  results = results or nil
  ends.setDetails(cohort, problem, results, from)
  cohort.endedAt, cohort.readyAt, cohort.cancel, cohort.resumable = now, nil, nil, nil
  cohort.lost, cohort.excused, cohort.holdsGroup = nil, nil, nil
  cohort.failures, cohort.crashes, cohort.maxBatch = nil, nil, nil
  if cohort.followed then following.tell(ids, state, problem, results, from) end
  cohort.followed = nil
  if state == 'dead' then enterEach(cohort, state) else places.enter(cohort, state) end
  if not queue.jobs then return end
  tell(state, ids, results and table.concat(results, '\n', from + 1, from + #ids) or
    string.rep((problem or '') .. '\n', #ids - 1) .. (problem or ''))
end

-- Ends a job that was cancelled while it was active.
function ends.cancelInstead(job)
  settling.count('released', #job.ids)
  ends.enter(job, 'cancelled', job.cancel)
end

function ends.tellRemoved(ids)
  tell('removed', ids, string.rep('\n', #ids - 1))
end

-- All databases of a server share its channels, and a client's `keyPrefix` does not reach them. So the
-- first line says which queue this is.
function ends.finish()
  if #news > 0 then redis.pcall('PUBLISH', ARGV[3] .. ':ends', round.identity .. '\n' .. table.concat(news, '\n')) end
end
