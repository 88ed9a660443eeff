-- Outcomes. A request has `parts`, each for one row of a lease, with two strings that have a bit for
-- each of the row's records: `settled`, and `done`. `results` has those of the done jobs, by place.
-- `moves` are the outcomes that are more than `done`, each with its part and its place from 0.
--
-- The answer has for each part the bits of those that were still held.

create function settle_records(q states, request jsonb) returns states language plpgsql as $$
declare
  parts jsonb := request -> 'parts';
  part jsonb;
  results jsonb;
  l leases;
  settled varbit;
  done varbit;
  lease_rows leases[] := '{}';
  answers varbit[] := '{}';
  done_items text[] := '{}';
  endings ends[] := '{}';
  cancelled text[] := '{}';
  done_count bigint := 0;
  moves jsonb := request -> 'moves';
  move jsonb;
  r records;
  to_back records[] := '{}';
  to_front records[] := '{}';
  latest_error text;
  total text;
begin
  for at in 0 .. jsonb_array_length(parts) - 1 loop
    part := parts -> at;
    select * into l from leases s
    where s.queue = q.queue and s.token = part ->> 'token' and s.serial = (part -> 'serial')::bigint;
    settled := (part ->> 'settled')::varbit;
    settled := case when length(l.held) = length(settled) then l.held & settled else settled # settled end;
    answers := answers || settled;
    if moves is not null then lease_rows := lease_rows || l; end if;
    continue when bit_count(settled) = 0;
    if settled = l.held then
      delete from leases s where s.queue = q.queue and s.token = l.token and s.serial = l.serial;
    else
      update leases s set held = l.held # settled where s.queue = q.queue and s.token = l.token and s.serial = l.serial;
    end if;
    q := count_leased(
      q, read_group(q, l.group_name), -bit_count(settled),
      batches_in(l.held # settled, l.batch_size) - batches_in(l.held, l.batch_size));

    done := settled & (part ->> 'done')::varbit;
    done_count := done_count + bit_count(done);
    if not q.has_jobs then
      done_items := done_items || case
        when bit_count(done) = length(done) then l.ids
        else array(select k.id from unnest(l.ids) with ordinality k (id, n) where get_bit(done, k.n::integer - 1) = 1)
      end;
      continue;
    end if;
    results := part -> 'results';
    endings := endings || array(
      select row(
        q.queue, null, q.now, l.started_at, k.id, l.group_name, case when l.cancels ? k.id then 'cancelled' else 'done' end,
        coalesce(l.cancels ->> k.id, results ->> k.n::integer - 1))::ends
      from unnest(l.ids) with ordinality k (id, n) where get_bit(done, k.n::integer - 1) = 1);
    if l.cancels is not null then
      cancelled := cancelled || array(
        select id from jsonb_object_keys(l.cancels) id where get_bit(done, array_position(l.ids, id) - 1) = 1);
    end if;
  end loop;
  done_count := done_count - cardinality(cancelled);

  for at in 0 .. coalesce(jsonb_array_length(moves), 0) - 1 loop
    move := moves -> at;
    continue when get_bit(answers[(move -> 'part')::integer + 1], (move -> 'place')::integer) = 0;
    l := lease_rows[(move -> 'part')::integer + 1];
    r := read_record(q, l.ids[(move -> 'place')::integer + 1]);
    if move ? 'refund' and not l.too_costly then q := refund_rates(q, r, l.started_at); end if;
    r := apply_outcome(q, r, move);
    q := put_values(q, move -> 'put');
    continue when move ->> 'kind' = 'done' or r.id is null;
    r.started_at := l.started_at;
    if l.cancels ? r.id then
      r := ended(r, 'cancelled', l.cancels ->> r.id);
      cancelled := cancelled || r.id;
    else
      total := move ->> 'counted';
      if total is not null then q.outcomes := add_to(q.outcomes, total, 1); end if;
      if move ? 'isLatest' and r.state <> 'cancelled' then latest_error := move ->> 'error'; end if;
    end if;
    if r.state = 'waiting' and r.to_front then to_front := to_front || r; else to_back := to_back || r; end if;
  end loop;

  if cardinality(done_items) > 0 then
    delete from records s using keys_of(q.queue, done_items) k where s.queue = k.queue and s.id = k.id;
  end if;
  q := move_records(store_ends(q, endings), '{}', to_back || to_front);
  if latest_error is not null then
    update queues s set last_error = latest_error, last_error_at = q.now where s.id = q.queue;
  end if;
  q.outcomes := add_to(q.outcomes, 'done', done_count);
  if cardinality(cancelled) > 0 then q.outcomes := add_to(q.outcomes, 'released', cardinality(cancelled)); end if;
  q.answer := json_build_object('held', answers, 'cancelled', cancelled);
  return q;
end $$;

-- A leased record as an outcome leaves it.
create function apply_outcome(q states, r records, move jsonb) returns records language plpgsql as $$
declare
  kind text := move ->> 'kind';
  delay float8 := move -> 'delay';
begin
  if kind = 'done' then return r; end if;
  r.history := (move ->> 'history')::bigint[];
  r.lost := null;
  r.excused := null;
  r.debounced_at := null;
  r.group_name := coalesce(move -> 'labels' ->> 'group', r.group_name);
  r.priority := coalesce((move -> 'labels' -> 'priority')::integer, r.priority);
  r.cost := coalesce((move -> 'labels' -> 'cost')::numeric, r.cost);
  r.meta := coalesce(move -> 'labels' ->> 'meta', r.meta);
  if kind in ('dead', 'cancel') then
    return ended(r, case kind when 'dead' then 'dead' else 'cancelled' end, move ->> 'error');
  end if;
  if q.has_jobs then r.error := coalesce(move ->> 'error', r.error); end if;
  if kind = 'park' then
    r.resumable := true;
    if not values_read(q, move -> 'expect') then delay := 0; end if;
  end if;
  r := ready(r, q.now, q.now + coalesce(delay, 0), move ? 'toFront');
  if kind = 'park' and delay is distinct from 0 then
    r.state := move ->> 'state';
    r.parked := true;
  end if;
  return r;
end $$;
