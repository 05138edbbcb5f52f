// The entry point of a whole solve: one invocation takes one row from its bits to sorted roots and a verdict.
// The route supplies `propose`. The host's side is full.rs, checksum.rs and status.rs in src/engine/offload/.

struct Job {
    nonce: u32,
    rows: u32,
    // Words to a coefficient: 2 if they are real, otherwise 4.
    words: u32,
    is_ascending: u32,
    // The logarithm of the relative error that a root may have.
    budget: i32,
    // The compiler cannot know that this is 0.
    zero: u32,
    terms: array<u32>,
}

@group(0) @binding(0) var<storage, read> job: Job;
// Every row's roots, and then every workgroup's status.
@group(0) @binding(1) var<storage, read_write> results: array<u32>;

// The workgroup's status so far: the sum of its rows' checksums, and two bits of verdict for each row.
var<workgroup> checksums: atomic<u32>;
var<workgroup> verdicts: array<atomic<u32>, VERDICT_WORDS>;

// The host takes the rows of lower degree.
const degree = DEGREE;
const MAX_WIDE_SWEEPS = 12u;

fn mixed(word: u32, place: u32, key: u32) -> u32 {
    var product = word ^ (key + place * STRIDE);
    for (var done = 0u; done < MIXING_ROUNDS; done++) { // unrolled
        product = (product ^ (product >> 15u)) * MULTIPLIER;
    }
    return product ^ (product >> 15u);
}

// The share of the checksum that is due to the job's settings.
fn settings_checksum() -> u32 {
    var settings = array(job.nonce, job.rows, job.words, job.is_ascending, bitcast<u32>(job.budget), job.zero);
    var checksum = 0u;
    for (var k = 0u; k < 6u; k++) {
        checksum += mixed(settings[k], k, job.nonce ^ JOB_SALT);
    }
    return checksum;
}

struct Loaded {
    // The row's share of the checksum.
    checksum: u32,
    is_finite: bool,
    is_real: bool,
}

fn load_row(row: u32) -> Loaded {
    var loaded = Loaded(0u, true, true);
    for (var k = 0u; k <= DEGREE; k++) { // unrolled
        let at = (row * (DEGREE + 1u) + select(k, DEGREE - k, job.is_ascending == 1u)) * job.words;
        var term = Bits(job.terms[at], job.terms[at + 1u], 0u, 0u);
        loaded.checksum += mixed(term.x, at, job.nonce) + mixed(term.y, at + 1u, job.nonce);
        if job.words == 4u {
            term = Bits(term.xy, job.terms[at + 2u], job.terms[at + 3u]);
            loaded.checksum += mixed(term.z, at + 2u, job.nonce) + mixed(term.w, at + 3u, job.nonce);
        }
        terms[k] = term_from(term);
        loaded.is_finite = loaded.is_finite & (terms[k].height <= MAX_HEIGHT);
        loaded.is_real = loaded.is_real & ((term.z | (term.w & ~SIGN)) == 0u);
    }
    return loaded;
}

fn store(word: u32, at: u32) -> u32 {
    results[at] = word;
    return mixed(word, at, ~job.nonce);
}

fn solve_row(loaded: Loaded, is_direct: bool) -> u32 {
    // Points from f32 are short, which halves the cost of this sweep. They are too rough to be worth a verdict.
    sweep(job.budget, true);
    var is_proved = false;
    for (var done = 1u; done < MAX_WIDE_SWEEPS && !is_proved; done++) {
        take_steps(false);
        is_proved = sweep(job.budget, false);
    }
    for (var i = 0u; i < DEGREE; i++) { // unrolled
        found[i] = bits_of(points[i]);
    }
    if loaded.is_real {
        symmetrise();
    }
    sort();
    let is_complete = loops_ran_in_full(found[0].x);
    return select(UNPROVED, select(RESCUED, DIRECT, is_direct), is_proved & is_complete & loaded.is_finite);
}

fn take_row(row: u32) {
    // The row is read again for the proof, since keeping it would take too many registers from the kernel.
    load_row(row + job.zero);
    let is_direct = first_points();
    let loaded = load_row(row);
    var checksum = loaded.checksum;
    if row == 0u {
        checksum += settings_checksum();
    }
    let verdict = solve_row(loaded, is_direct);
    for (var i = 0u; i < DEGREE; i++) { // unrolled
        let at = (row * DEGREE + i) * 4u;
        let root = found[i];
        checksum += store(root.x, at) + store(root.y, at + 1u) + store(root.z, at + 2u) + store(root.w, at + 3u);
    }
    if verdict != DIRECT {
        atomicOr(&verdicts[row % WORKGROUP / 16u], verdict << (row % 16u * 2u));
        checksum += mixed(verdict, row, job.nonce ^ VERDICT_SALT);
    }
    // Added last, so that an invocation which was cut short spoils the total.
    atomicAdd(&checksums, checksum);
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x < job.rows {
        take_row(id.x);
    }
    workgroupBarrier();
    if id.x % WORKGROUP == 0u {
        let group = id.x / WORKGROUP;
        let at = job.rows * DEGREE * 4u + group * (2u + VERDICT_WORDS);
        results[at] = mixed(0u, group, job.nonce);
        results[at + 1u] = atomicLoad(&checksums);
        for (var k = 0u; k < VERDICT_WORDS; k++) { // unrolled
            results[at + 2u + k] = atomicLoad(&verdicts[k]);
        }
    }
}
