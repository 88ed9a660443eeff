-- Changes to one job, by its id.

create function cancel_job(q states, request jsonb) returns states language plpgsql as $$
declare
  r records := locate(q, request ->> 'id');
  l leases;
begin
  if r.state = 'active' then
    l := lease_of(q, r.id);
    update leases s set cancels = jsonb_build_object(r.id, request -> 'error') || coalesce(s.cancels, '{}')
    where s.queue = q.queue and s.token = l.token and s.serial = l.serial;
    q.hint_cancel := q.version;
  elsif r.state in ('waiting', 'delayed', 'blocked') then
    q := move_records(q, array[r], array[ended(r, 'cancelled', request ->> 'error')]);
  end if;
  q.answer := to_json((r.state in ('active', 'waiting', 'delayed', 'blocked')) is true);
  return q;
end $$;

create function store_progress(q states, request jsonb) returns void language plpgsql as $$
begin
  update records r set progress = u.progress
  from (select q.queue, h.id, request -> 'updates' ->> h.id as progress from held_by(q.queue, request ->> 'token') h offset 0) u
  where u.progress is not null and r.queue = u.queue and r.id = u.id;
end $$;

-- Makes a `JobChange` whose conditions hold.
create function change_job(q states, r records, change jsonb) returns states language plpgsql as $$
declare
  was records := r;
  delay float8 := change -> 'delay';
begin
  case change ->> 'kind'
    when 'remove' then return remove_records(q, array[r.id], true);
    when 'revive' then return revive_records(q, array[r.id], change ->> 'to');
    when 'replace' then return replace_content(q, r, change);
    when 'unblock' then r := ready(r, q.now, greatest(r.ready_at, q.now), false);
    when 'fail' then
      r := ended(r, 'dead', change ->> 'error');
      q.outcomes := add_to(q.outcomes, 'dead', 1);
      update queues s set last_error = r.error, last_error_at = q.now where s.id = q.queue;
    when 'withdraw' then r := ended(r, 'cancelled', change ->> 'error');
    when 'wake' then
      if r.parked is not true then return q; end if;
      r := ready(r, q.now, q.now, r.to_front);
    when 'reschedule' then
      if (q.options -> 'perGroup' -> 'ordered')::boolean is not true then
        r.priority := coalesce((change -> 'priority')::integer, r.priority);
      end if;
      if r.state = 'waiting' and coalesce(delay, 0) = 0 and r.priority = was.priority then return q; end if;
      r := ready(r, q.now, coalesce(q.now + delay, case when r.timed then r.ready_at else q.now end), r.to_front);
  end case;
  return move_records(q, array[was], array[r]);
end $$;

-- The request is a `GuardedWrite`, with its `add` as a list of one.
create function write_guarded(q states, request jsonb) returns states language plpgsql as $$
declare
  change jsonb := request -> 'change';
  r records;
begin
  q.answer := 'false';
  if not values_read(q, request -> 'expect') then return q; end if;
  if request ? 'lease' and not holds_job(q.queue, request -> 'lease' ->> 'token', request -> 'lease' ->> 'id') then
    return q;
  end if;
  if change is not null then
    r := locate(q, change ->> 'id');
    if (case change ->> 'kind'
      when 'wake' then r.state not in ('done', 'cancelled')
      when 'reschedule' then r.state in ('waiting', 'delayed') and r.resumable is not true
      when 'withdraw' then r.state in ('waiting', 'delayed', 'blocked') and r.resumable is not true
      when 'replace' then r.state in ('waiting', 'delayed', 'blocked') and r.started_at is null
      when 'revive' then change -> 'from' ? r.state
      when 'remove' then r.state in ('done', 'dead', 'cancelled')
      else r.state = 'blocked' and r.parked is not true
    end) is not true then
      return q;
    end if;
  end if;
  if request ? 'add' then
    q := add_records(q, request -> 'add', null, true);
    -- The add may have put it in its lane.
    if r.timed then r := locate(q, r.id); end if;
  end if;
  q := put_values(q, request -> 'put');
  if change is not null then q := change_job(q, r, change); end if;
  q.answer := 'true';
  return q;
end $$;
