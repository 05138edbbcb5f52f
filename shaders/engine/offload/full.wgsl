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
    degree: u32,
    terms: array<u32>,
}

@group(0) @binding(0) var<storage, read> job: Job;
// Every row's roots, and then every workgroup's status.
@group(0) @binding(1) var<storage, read_write> results: array<u32>;

// The workgroup's status so far: the sum of its rows' checksums, and two bits of verdict for each row.
var<workgroup> checksums: atomic<u32>;
var<workgroup> verdicts: array<atomic<u32>, VERDICT_WORDS>;

const MAX_WIDE_SWEEPS = 12u;

fn mixed(word: u32, place: u32, key: u32) -> u32 {
    var product = word ^ (key + place * STRIDE);
    for (var done = 0u; done < MIXING_ROUNDS; done++) {
        product = (product ^ (product >> 15u)) * MULTIPLIER;
    }
    return product ^ (product >> 15u);
}

// The share of the checksum that is due to the job's settings.
fn settings_checksum() -> u32 {
    var settings = array(job.nonce, job.rows, job.words, job.is_ascending, bitcast<u32>(job.budget), job.degree);
    var checksum = 0u;
    for (var k = 0u; k < 6u; k++) {
        checksum += mixed(settings[k], k, job.nonce ^ JOB_SALT);
    }
    return checksum;
}

// Returns the row's share of the checksum.
fn load_row(row: u32) -> u32 {
    var checksum = 0u;
    for (var k = 0u; k <= DEGREE; k++) {
        let at = (row * (DEGREE + 1u) + select(k, DEGREE - k, job.is_ascending == 1u)) * job.words;
        var term = Bits(job.terms[at], job.terms[at + 1u], 0u, 0u);
        checksum += mixed(term.x, at, job.nonce) + mixed(term.y, at + 1u, job.nonce);
        if job.words == 4u {
            term = Bits(term.xy, job.terms[at + 2u], job.terms[at + 3u]);
            checksum += mixed(term.z, at + 2u, job.nonce) + mixed(term.w, at + 3u, job.nonce);
        }
        terms[k] = term;
    }
    return checksum;
}

fn store(word: u32, at: u32) -> u32 {
    results[at] = word;
    return mixed(word, at, ~job.nonce);
}

fn solve_row() -> u32 {
    let scale = narrow_row();
    let is_direct = propose(scale);
    for (var i = 0u; i < DEGREE; i++) {
        corrected[i] = widened(guesses[i], scale);
    }
    for (var done = 0u; done < MAX_WIDE_SWEEPS; done++) {
        points = corrected;
        // The first points are too rough to be worth keeping, and may have a negative zero.
        if sweep(job.budget) && done > 0u {
            arrange();
            return select(RESCUED, DIRECT, is_direct);
        }
    }
    return UNPROVED;
}

fn take_row(row: u32) {
    degree = job.degree;
    var checksum = load_row(row);
    if row == 0u {
        checksum += settings_checksum();
    }
    let verdict = solve_row();
    for (var i = 0u; i < DEGREE; i++) {
        let at = (row * DEGREE + i) * 4u;
        let root = points[i];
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
        for (var k = 0u; k < VERDICT_WORDS; k++) {
            results[at + 2u + k] = atomicLoad(&verdicts[k]);
        }
    }
}
