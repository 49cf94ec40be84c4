
// A partial result is the bits of a sum, or the key and the index of the best so far.
var<workgroup> partials: array<vec2u, GROUP>;

fn nothing(adds: bool) -> vec2u {
    return select(vec2u(0xffffffffu), vec2u(), adds);
}

fn combine(a: vec2u, b: vec2u, adds: bool) -> vec2u {
    if adds {
        return vec2u(bitcast<u32>(bitcast<f32>(a.x) + bitcast<f32>(b.x)), 0u);
    }
    return select(a, b, b.x < a.x || (b.x == a.x && b.y < a.y));
}

// Keys are in the order of their floats, or in the reverse if `flip` is all ones.
fn candidate(bits: u32, i: u32, flip: u32) -> vec2u {
    let size = bits & 0x7fffffffu;
    let key = select(0x80000000u + size, 0x80000000u - size, bits != size);
    return select(vec2u(key ^ flip, i), nothing(false), size > 0x7f800000u);
}

// The words of an `Option<(usize, f32)>`.
fn found(best: vec2u, flip: u32) -> vec4u {
    let key = best.x ^ flip;
    let bits = select(0u - key, key - 0x80000000u, key >= 0x80000000u);
    return select(vec4u(best.y, 0u, bits, 0x3f800000u), vec4u(), best.y == 0xffffffffu);
}

// Lane 0 gets the result of the workgroup.
fn reduce(lane: u32, value: vec2u, adds: bool) -> vec2u {
    workgroupBarrier();
    partials[lane] = value;
    for (var span = GROUP / 2u; span > 0u; span /= 2u) {
        workgroupBarrier();
        if lane < span {
            partials[lane] = combine(partials[lane], partials[lane + span], adds);
        }
    }
    return partials[lane];
}

fn hand_in(place: u32, group: u32, lane: u32, counts: bool, value: vec2u, adds: bool) {
    let partial = reduce(lane, select(nothing(adds), value, counts), adds);
    if lane == 0u && group < given.groups {
        atomicStore(&scratch[place + 2u * group], partial.x);
        atomicStore(&scratch[place + 2u * group + 1u], partial.y);
    }
}

// It adds in short runs, so that a term is rounded only a few times.
fn collect(place: u32, lane: u32, adds: bool) -> vec2u {
    var whole = nothing(adds);
    for (var start = 0u; start < given.groups; start += 32u * GROUP) {
        var run = nothing(adds);
        for (var group = start + lane; group < min(given.groups, start + 32u * GROUP); group += GROUP) {
            let at = place + 2u * group;
            run = combine(run, vec2u(atomicLoad(&scratch[at]), atomicLoad(&scratch[at + 1u])), adds);
        }
        whole = combine(whole, run, adds);
    }
    return reduce(lane, whole, adds);
}
