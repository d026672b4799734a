//! What each judge accepts.

use crate::error::suggestion;
use crate::project::Edition;

pub struct Judge {
    pub name: &'static str,
    /// Its compiler is rustc 1.`rust`.
    pub rust: u16,
    pub edition: Edition,
    /// The most bytes of source, if that is known.
    pub limit: Option<u64>,
    /// The crates that it has, between spaces.
    pub crates: &'static str,
    /// How sure these facts are.
    pub basis: &'static str,
}

pub const JUDGES: [Judge; 8] = [
    Judge {
        name: "spoj",
        rust: 56,
        edition: 2021,
        limit: Some(50_000),
        crates: "",
        basis: "limit from the problem page, version from users' repositories, edition assumed",
    },
    Judge {
        name: "library-checker",
        rust: 94,
        edition: 2024,
        limit: Some(1 << 20),
        crates: "",
        basis: "the judge's own configuration",
    },
    Judge {
        name: "codeforces",
        rust: 89,
        edition: 2021,
        limit: Some(64_000),
        crates: "",
        basis: "second-hand; it also offers edition 2024",
    },
    Judge {
        name: "atcoder",
        rust: 89,
        edition: 2024,
        limit: Some(512 << 10),
        crates: ATCODER_CRATES,
        basis: "second-hand",
    },
    Judge {
        name: "luogu",
        rust: 88,
        edition: 2024,
        limit: None,
        crates: "",
        basis: "the judge's docs",
    },
    Judge {
        name: "kattis",
        rust: 85,
        edition: 2021,
        limit: Some(128_000),
        crates: "",
        basis: "problemtools",
    },
    Judge {
        name: "dmoj",
        rust: 83,
        edition: 2021,
        limit: None,
        crates: "dmoj libc rand",
        basis: "the judge's source, but for the version",
    },
    Judge {
        name: "cses",
        rust: 75,
        edition: 2018,
        limit: Some(128_000),
        crates: "rand",
        basis: "second-hand",
    },
];

pub fn find(name: &str) -> Result<&'static Judge, String> {
    JUDGES.iter().find(|judge| judge.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
        let names = JUDGES.map(|judge| judge.name);
        suggestion(name, names).unwrap_or_else(|| format!("the judges are {}", names.join(", ")))
    })
}

const ATCODER_CRATES: &str = "proconio ac_library itertools alga amplify amplify_derive amplify_num \
    argio ascii az bitset-fixed bitvec btreemultimap counter easy-ext either fixedbitset getrandom \
    glidesort hashbag im-rc indexing indexmap itertools-num lazy_static libm maplit memoise \
    multimap multiversion nalgebra ndarray num num-bigint num-complex num-derive num-integer \
    num-iter num-rational num-traits omniswap once_cell ordered-float pathfinding permutohedron \
    petgraph primal rand rand_chacha rand_core rand_distr rand_hc rand_pcg rand_xorshift \
    rand_xoshiro recur-fn regex rpds rustc-hash smallvec static_assertions statrs superslice tap \
    text_io thiserror varisat";
