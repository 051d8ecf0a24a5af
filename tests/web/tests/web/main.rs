//! Every case goes to axum and to actix-web, whose replies must be the same to the byte.

mod actix;
mod bodies;
mod both;
mod headers;
mod limits;
mod model;
mod multipart;
mod no_echo;
mod parameters;
mod parts;
mod routes;
mod sockets;
mod uploads;
mod without_search;
