//! Every case goes to axum and to actix-web, whose replies must be the same to the byte.

mod actix;
mod bodies;
mod both;
mod limits;
mod model;
mod no_echo;
mod parameters;
mod routes;
mod sockets;
