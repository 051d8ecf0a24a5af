//! A gRPC service that checks orders. Start at [`order`], which holds the input rules.

pub mod order;
pub mod pb;

use std::convert::Infallible;

use tokio::net::TcpListener;
use tonic::body::Body;
use tonic::codegen::http;
use tonic::server::Grpc;
use tonic::transport::Server;
use tonic::transport::server::TcpIncoming;
use tonic::{Request, Response, Status};
use tonic_prost::ProstCodec;
use tower::service_fn;

use order::Order;

/// The path of the one method.
pub const PLACE: &str = "/shop.Orders/Place";

async fn place(request: Request<pb::Order>) -> Result<Response<pb::Receipt>, Status> {
    // `?` turns every fault into one `INVALID_ARGUMENT`.
    let order = Order::try_from(request.into_inner())?;
    let units = order.items.iter().map(|item| u64::from(item.quantity.get())).sum();
    Ok(Response::new(pb::Receipt { id: order.id.into(), units }))
}

/// Does the job of the `OrdersServer` that tonic would generate from `order.proto`.
async fn route(request: http::Request<Body>) -> Result<http::Response<Body>, Infallible> {
    Ok(match request.uri().path() {
        PLACE => Grpc::new(ProstCodec::default()).unary(service_fn(place), request).await,
        _ => Status::unimplemented("there is no such method").into_http(),
    })
}

/// Serves until it fails.
pub async fn serve(listener: TcpListener) -> Result<(), tonic::transport::Error> {
    Server::builder().serve_with_incoming(service_fn(route), TcpIncoming::from(listener)).await
}
