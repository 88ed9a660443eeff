-- The calls that change one job from outside its lease. contract/jobs.ts has their rules.

-- Saves a record that has a new text, and keeps its place.
function changes.saveRewritten(cohort)
  cohorts.save(cohort)
  if cohort.state ~= 'waiting' then return end
  -- Its new cost may fit a rate.
  local group = groups.named(cohort.group)
  groups.lane(group, cohort.priority).front, mayHaveWork = nil, true
  groups.touch(group)
end

-- Takes a cohort out of the state in which it ended, with a blank history.
function changes.revive(cohort, state)
  places.leave(cohort)
  if cohort.state ~= 'dead' or not queue.jobs then ends.setDetails(cohort) end
  cohort.attempts, cohort.exactHistory, cohort.endedAt, cohort.readyAt = nil, nil, nil, now
  places.enter(cohort, state)
end

local function isBlocked(job)
  return job.state == 'blocked' and not job.parked
end

-- For each kind of change, its condition and what it does.
local KINDS = {
  unblock = {
    allows = isBlocked,
    apply = function(job)
      places.leave(job)
      places.schedule(job, max(now, job.readyAt))
    end,
  },
  fail = {
    allows = isBlocked,
    apply = function(job, change)
      places.withdraw(job)
      settling.count('dead', 1)
      settling.noteError(change.error)
      ends.enter(job, 'dead', change.error)
    end,
  },
  wake = {
    allows = function(job) return job.state ~= 'done' and job.state ~= 'cancelled' end,
    apply = function(job)
      if not job.parked then return end
      places.leave(job)
      places.schedule(job, now)
    end,
  },
  reschedule = {
    allows = function(job) return (job.state == 'waiting' or job.state == 'delayed') and not job.resumable end,
    apply = function(job, change)
      local priority = not limits.perGroup.ordered and change.priority or job.priority
      local waits = job.state == 'waiting'
      if waits and (change.delay or 0) == 0 and priority == job.priority then return end
      places.leave(job)
      job.priority = priority
      places.schedule(job, change.delay and now + change.delay or waits and now or job.readyAt)
    end,
  },
  withdraw = {
    allows = function(job) return job.state ~= 'active' and not job.endedAt and not job.resumable end,
    apply = function(_, change) changes.cancel(change.id, change.error) end,
  },
  replace = {
    allows = function(job) return not job.startedAt and not job.endedAt end,
    apply = function(job, change)
      cohorts.rewrite(job, change.record)
      changes.saveRewritten(job)
    end,
  },
  revive = {
    allows = function(job, change) return change.from[job.state] end,
    apply = function(job, change) changes.revive(job, change.to) end,
  },
  remove = {
    allows = function(job) return job.endedAt end,
    apply = function(job) removal.remove(job) end,
  },
}

local function heldJob(token, id)
  local job = cohorts.one(id)
  return job and job.token == token and job
end

-- `add` is a section of one job, with its id.
function changes.write(expect, lease, add, put, change)
  local job = change and cohorts.one(change.id)
  if change and not (job and KINDS[change.kind].allows(job, change)) then return 0, true end
  if not values.allRead(expect) or lease and not heldJob(lease.token, lease.id) then return 0, true end
  if add then places.promote() end
  if add and not cohorts.one(add.id) then
    if limits.perGroup.ordered then add.priority = nil end
    adding.store(add, { add.id }, round.texts, round.textsFrom)
  end
  values.put(put)
  -- What was done above may have changed its state.
  if change then KINDS[change.kind].apply(cohorts.one(change.id), change) end
  return 1
end

function changes.progress(token, id)
  local job, text = heldJob(token, id), round.texts[round.textsFrom + 1]
  if not job then return 0 end
  write('HSET', DETAILS, cohorts.progressField(id), text)
  job.progress = #text
  cohorts.save(job)
  return 0
end

function changes.cancel(id, problem)
  local job = cohorts.one(id)
  if not job or job.endedAt then return 0, true end
  if job.state ~= 'active' then
    places.withdraw(job)
    ends.enter(job, 'cancelled', problem)
    return 1
  end
  local lease = not job.cancel and leases.load(job.token)
  if lease then
    job.cancel, lease.cancelled[#lease.cancelled + 1] = problem, id
    cohorts.save(job)
    leases.save(lease)
  end
  hints.cancel = true
  return 1
end
