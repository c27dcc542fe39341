//! fastanvil, which is fastnbt's crate for region files.

use std::io::Cursor;

use fastanvil::{ChunkData, Region};
use serde_json::{json, Value};

use crate::adapter::{Answer, Failure, Offer};
use crate::call::call_library;
use crate::request::{text_of, Request};

pub const REGION: Offer = Offer {
    formats: &["region"],
    operations: &["decode", "encode"],
    answer,
};

fn answer(request: &Request) -> Result<Answer, Failure> {
    match request.operation.as_str() {
        "decode" => {
            let chunks = call_library(|| read(request).map_err(Failure::rejected))?;
            let chunks: Value = chunks.iter().map(to_json).collect();
            Ok(Answer::Value(json!({"chunks": chunks})))
        }
        "encode" => {
            let chunks = request.value["chunks"].as_array();
            let chunks = chunks.expect("chunks are an array").iter().map(from_json);
            let chunks = chunks.collect::<Result<Vec<_>, _>>()?;
            call_library(|| write(&chunks).map_err(Failure::rejected)).map(Answer::Bytes)
        }
        other => Err(Failure::Unsupported(format!("{other} is not offered"))),
    }
}

fn read(request: &Request) -> fastanvil::Result<Vec<ChunkData>> {
    Region::from_stream(request.stream())?.iter().collect()
}

fn write(chunks: &[ChunkData]) -> fastanvil::Result<Vec<u8>> {
    let mut file = Cursor::new(Vec::new());
    let mut region = Region::create(&mut file)?;
    for chunk in chunks {
        region.write_chunk(chunk.x, chunk.z, &chunk.data)?;
    }
    Ok(file.into_inner())
}

fn to_json(chunk: &ChunkData) -> Value {
    json!({"x": chunk.x, "z": chunk.z, "nbt": hex::encode(&chunk.data)})
}

fn from_json(chunk: &Value) -> Result<ChunkData, Failure> {
    Ok(ChunkData {
        x: coordinate(&chunk["x"])?,
        z: coordinate(&chunk["z"])?,
        data: hex::decode(text_of(&chunk["nbt"])).expect("a chunk is hex"),
    })
}

fn coordinate(value: &Value) -> Result<usize, Failure> {
    let number = value.as_i64().expect("a coordinate is an integer");
    usize::try_from(number).map_err(|_| Failure::unsupported("a coordinate is a usize"))
}
