//! A real server on loopback.

use std::net::SocketAddr;
use std::sync::Arc;

use axum::{Router, routing};
use input_validation::axum::Json;
use input_validation::{Identifier, Port};
use serde_json::{Value, json};
use tokio::io::{AsyncReadExt as _, AsyncWriteExt as _};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Barrier;
use tokio::task::JoinSet;

const CLIENTS: usize = 100;

async fn serve() -> SocketAddr {
    let mirror = routing::post(async |body: Json<(Identifier, Vec<Port>)>| body);
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = listener.local_addr().unwrap();
    tokio::spawn(axum::serve(listener, Router::new().route("/", mirror)).into_future());
    address
}

/// `framing` is the header that says how long `body` is.
async fn exchange(mut stream: TcpStream, framing: &str, body: &str) -> (u16, Value) {
    let head =
        "POST / HTTP/1.1\r\nHost: test\r\nConnection: close\r\nContent-Type: application/json";
    stream.write_all(format!("{head}\r\n{framing}\r\n\r\n{body}").as_bytes()).await.unwrap();
    let mut reply = String::new();
    stream.read_to_string(&mut reply).await.unwrap();
    let (head, body) = reply.split_once("\r\n\r\n").unwrap();
    (head.split(' ').nth(1).unwrap().parse().unwrap(), serde_json::from_str(body).unwrap())
}

#[tokio::test(flavor = "multi_thread", worker_threads = 4)]
async fn each_of_100_concurrent_clients_gets_the_answer_to_its_own_body() {
    let (address, connected) = (serve().await, Arc::new(Barrier::new(CLIENTS)));
    let mut clients = JoinSet::new();
    for client in 0..CLIENTS {
        let connected = Arc::clone(&connected);
        clients.spawn(async move {
            for round in 0..4 {
                let is_good = (client + round) % 2 == 0;
                // The place of the bad port tells the clients' faults apart.
                let mut ports = vec![1; CLIENTS];
                ports[client] = u16::from(is_good);
                let body = json!([format!("client-{client}"), ports]);
                let text = body.to_string();

                let stream = TcpStream::connect(address).await.unwrap();
                connected.wait().await;
                let framing = format!("Content-Length: {}", text.len());
                let (status, reply) = exchange(stream, &framing, &text).await;
                if is_good {
                    assert_eq!((status, reply), (200, body));
                } else {
                    assert_eq!((status, reply["violations"].as_array().unwrap().len()), (422, 1));
                    assert_eq!(reply["violations"][0]["pointer"], format!("/1/{client}"));
                }
            }
        });
    }
    assert_eq!(clients.join_all().await.len(), CLIENTS);
}

#[tokio::test]
async fn a_body_that_breaks_off_is_400() {
    let stream = TcpStream::connect(serve().await).await.unwrap();
    let (status, reply) = exchange(stream, "Transfer-Encoding: chunked", "1\r\n[\r\nzz\r\n").await;
    assert_eq!((status, &reply["violations"][0]["code"]), (400, &json!("io")));
}
