-- Rates. A scope is 'queue', or 'group ' and a name. A kind is 'rate' or 'costRate'.

create function has_rates(limits jsonb) returns boolean language sql immutable as $$
  select limits ?| '{rate,costRate}'
$$;

-- Whether the queue's costRate, or the group's, never allows it.
create function is_too_costly(cost numeric, of_queue jsonb, of_group jsonb) returns boolean
language sql immutable as $$
  select coalesce(
    cost > least((of_queue -> 'costRate' -> 'limit')::numeric, (of_group -> 'costRate' -> 'limit')::numeric),
    false)
$$;

-- How much more may be leased now. Null if there is no such limit.
create function rate_room(q states, of_scope text, of_kind text, limits jsonb) returns numeric
language plpgsql as $$
declare
  since float8 := q.now - (limits -> of_kind ->> 'interval')::float8;
begin
  if since is null then return null; end if;
  return (limits -> of_kind ->> 'limit')::numeric - coalesce((
    select l.total from rate_log l
    where l.queue = q.queue and l.scope = of_scope and l.kind = of_kind and l.leased_at > since
    order by l.leased_at desc limit 1
  ) - (
    select l.total - l.amount from rate_log l
    where l.queue = q.queue and l.scope = of_scope and l.kind = of_kind and l.leased_at > since
    order by l.leased_at limit 1
  ), 0);
end $$;

-- When both rates of a scope allow the next record of a group. Null if they do now, or never will.
create function rates_allow_at(q states, g groups, of_scope text, limits jsonb) returns float8
language plpgsql as $$
declare
  top lane := g.lanes[1];
  cost numeric := (
    select coalesce(r.cost, 1) from records r
    where r.queue = g.queue and r.group_name = g.name and r.priority = top.priority and r.position >= top.head
    order by r.position, r.rank limit 1);
  of_kind text;
  span float8;
  lacking numeric;
  entry record;
  allowed_at float8;
begin
  if is_too_costly(cost, q.limits, group_limits(q.options, g.overrides)) then return null; end if;
  foreach of_kind in array '{rate,costRate}'::text[] loop
    lacking := case of_kind when 'rate' then 1 else cost end - rate_room(q, of_scope, of_kind, limits);
    continue when lacking is null or lacking <= 0;
    span := limits -> of_kind ->> 'interval';
    for entry in
      select l.leased_at, l.amount from rate_log l
      where l.queue = q.queue and l.scope = of_scope and l.kind = of_kind and l.leased_at > q.now - span
      order by l.leased_at
    loop
      allowed_at := greatest(allowed_at, entry.leased_at + span);
      lacking := lacking - entry.amount;
      exit when lacking <= 0;
    end loop;
  end loop;
  return allowed_at;
end $$;

create function count_in_rates(q states, of_scope text, limits jsonb, size bigint, cost numeric)
returns void language plpgsql as $$
declare
  of_kind text;
  used numeric;
  latest rate_log;
begin
  foreach of_kind in array '{rate,costRate}'::text[] loop
    used := case of_kind when 'rate' then size else cost end;
    continue when used = 0 or not limits ? of_kind;
    select * into latest from rate_log l
    where l.queue = q.queue and l.scope = of_scope and l.kind = of_kind order by l.leased_at desc limit 1;
    -- The log stays in order even if the clock is set back.
    latest.leased_at := greatest(latest.leased_at, q.now);
    insert into rate_log as l values (
      q.queue, of_scope, of_kind, latest.leased_at, coalesce(latest.total, 0) + used, used,
      latest.leased_at + (limits -> of_kind ->> 'interval')::float8)
    on conflict (queue, scope, kind, leased_at) do update set total = excluded.total, amount = l.amount + used;
  end loop;
end $$;

-- Takes a record out of what the rates counted at the time of its claim.
create function refund_rates(q states, r records, claimed_at float8) returns states language plpgsql as $$
declare
  entry record;
begin
  for entry in
    select l.scope, l.kind, least(l.amount, counted.amount) as amount
    from unnest(array['queue', 'group ' || r.group_name]) scopes (scope),
      (values ('rate', 1), ('costRate', coalesce(r.cost, 1))) counted (kind, amount),
      lateral (
        select * from rate_log s
        where s.queue = q.queue and s.scope = scopes.scope and s.kind = counted.kind and s.leased_at = claimed_at
        offset 0) l
  loop
    update rate_log l
    set total = l.total - entry.amount, amount = l.amount - case when l.leased_at = claimed_at then entry.amount else 0 end
    where l.queue = q.queue and l.scope = entry.scope and l.kind = entry.kind and l.leased_at >= claimed_at;
  end loop;
  if not found then return q; end if;
  q.hint_work := q.version;
  return save_group(q, read_group(q, r.group_name));
end $$;
