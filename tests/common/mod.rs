//! The vectors that the Rust, browser and package tests share.
#![allow(dead_code, reason = "each test crate uses a part")]

use px_hmac::Timestamp;
use serde_json::Value;

pub fn vectors(group: &str) -> Vec<Value> {
    let mut all: Value = serde_json::from_str(include_str!("../vectors.json")).unwrap();
    match all[group].take() {
        Value::Array(list) => list,
        Value::Object(named) => named.into_values().collect(),
        _ => panic!("there are no vectors named {group}"),
    }
}

pub fn text<'a>(vector: &'a Value, name: &str) -> &'a str {
    vector[name].as_str().unwrap()
}

pub fn timestamp(vector: &Value) -> Timestamp {
    at(vector["timestamp"].as_u64().unwrap())
}

pub fn at(millis: u64) -> Timestamp {
    Timestamp::from_millis(millis).unwrap()
}

/// One generator for each seed in `SEEDS=1,2,3`, which the JavaScript tests also read.
pub fn generators() -> Vec<fastrand::Rng> {
    let seeds = std::env::var("SEEDS").unwrap_or_else(|_| "1".into());
    seeds.split(',').map(|seed| fastrand::Rng::with_seed(seed.parse().unwrap())).collect()
}
