//! Real servers on loopback.

use std::net::SocketAddr;
use std::sync::Arc;

use actix_web::HttpServer;
use actix_web::web::JsonConfig;
use input_validation::{Identifier, Port};
use serde_json::{Value, json};
use tokio::io::{AsyncReadExt as _, AsyncWriteExt as _};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Barrier;
use tokio::task::JoinSet;

use crate::both::{self, App};

const CLIENTS: usize = 100;

/// axum, then actix-web without and with a limit of the app's. They end with the test's runtime.
async fn serve() -> [SocketAddr; 3] {
    let app = both::json::<(Identifier, Vec<Port>)>();
    let actix = |App { actix, .. }| {
        let server = HttpServer::new(move || actix_web::App::new().configure(&*actix));
        let server = server.workers(2).disable_signals().bind("127.0.0.1:0").unwrap();
        let address = server.addrs()[0];
        tokio::spawn(server.run());
        address
    };
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = listener.local_addr().unwrap();
    tokio::spawn(axum::serve(listener, app.axum.clone()).into_future());
    [address, actix(app.clone()), actix(app.data(JsonConfig::default))]
}

/// `framing` is the header that says how long `body` is.
async fn send(stream: &mut TcpStream, framing: &str, body: &str) {
    let head =
        "POST / HTTP/1.1\r\nHost: test\r\nConnection: close\r\nContent-Type: application/json";
    stream.write_all(format!("{head}\r\n{framing}\r\n\r\n{body}").as_bytes()).await.unwrap();
}

async fn receive(mut stream: TcpStream) -> (u16, Value) {
    let mut reply = String::new();
    stream.read_to_string(&mut reply).await.unwrap();
    let (head, body) = reply.split_once("\r\n\r\n").unwrap();
    (head.split(' ').nth(1).unwrap().parse().unwrap(), serde_json::from_str(body).unwrap())
}

async fn client(number: usize, address: SocketAddr, connected: Arc<Barrier>) {
    for round in 0..4 {
        let is_good = (number + round).is_multiple_of(2);
        // The place of the bad port tells the clients' faults apart.
        let mut ports = vec![1; CLIENTS];
        ports[number] = u16::from(is_good);
        let body = json!([format!("client-{number}"), ports]);
        let text = body.to_string();
        let (start, rest) = text.split_at(number);

        // Every body is half way in at once.
        let mut stream = TcpStream::connect(address).await.unwrap();
        send(&mut stream, &format!("Content-Length: {}", text.len()), start).await;
        connected.wait().await;
        stream.write_all(rest.as_bytes()).await.unwrap();
        let (status, reply) = receive(stream).await;
        if is_good {
            assert_eq!((status, reply), (200, body));
        } else {
            assert_eq!((status, reply["violations"].as_array().unwrap().len()), (422, 1));
            assert_eq!(reply["violations"][0]["pointer"], format!("/1/{number}"));
        }
    }
}

#[tokio::test(flavor = "multi_thread", worker_threads = 4)]
async fn each_of_100_concurrent_clients_gets_the_answer_to_its_own_body() {
    for address in serve().await {
        let connected = Arc::new(Barrier::new(CLIENTS));
        let clients = (0..CLIENTS).map(|number| client(number, address, Arc::clone(&connected)));
        assert_eq!(JoinSet::from_iter(clients).join_all().await.len(), CLIENTS);
    }
}

#[tokio::test]
async fn a_body_that_breaks_off_is_400() {
    for address in serve().await {
        let mut stream = TcpStream::connect(address).await.unwrap();
        send(&mut stream, "Transfer-Encoding: chunked", "1\r\n[\r\nzz\r\n").await;
        let (status, reply) = receive(stream).await;
        assert_eq!((status, &reply["violations"][0]["code"]), (400, &json!("io")));
    }
}
