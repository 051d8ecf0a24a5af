//! A real client and server on loopback, and the statuses that the library makes.

use std::collections::BTreeMap;

use input_validation::{Port, ValidationError, json};
use order_service::pb::{Address, Item, Order, Receipt};
use tokio::net::TcpListener;
use tonic::client::Grpc;
use tonic::transport::Endpoint;
use tonic::{Code, Request, Status};
use tonic_prost::ProstCodec;
use tonic_types::{FieldViolation, StatusExt as _};

const MARKER: &str = "7315298";

async fn place(order: Order) -> Result<Receipt, Status> {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let endpoint =
        Endpoint::try_from(format!("http://{}", listener.local_addr().unwrap())).unwrap();
    tokio::spawn(order_service::serve(listener));
    // It accepts no more in a reply's trailers than gRPC's Java and C clients always do.
    let mut client = Grpc::new(endpoint.http2_max_header_list_size(8192).connect().await.unwrap());
    client.ready().await.unwrap();
    let path = order_service::PLACE.parse().unwrap();
    let reply = client.unary(Request::new(order), path, ProstCodec::default()).await;
    reply.map(tonic::Response::into_inner)
}

fn item(sku: &str, quantity: u32) -> Item {
    Item { sku: sku.to_owned(), quantity }
}

fn good() -> Order {
    let address = Address { street: "1 High Street".into(), email: "buyer@example.com".into() };
    let items = vec![item("tea", 2), item("cup", 1)];
    Order { id: "order-1".into(), note: None, address: Some(address), items }
}

fn violations(status: &Status) -> Vec<FieldViolation> {
    status.get_details_bad_request().unwrap().field_violations
}

fn summary(status: &Status) -> Vec<String> {
    violations(status).iter().map(|it| format!("{} {}", it.field, it.reason)).collect()
}

#[tokio::test]
async fn a_good_order_gets_a_receipt() {
    assert_eq!(place(good()).await.unwrap(), Receipt { id: "order-1".into(), units: 3 });
}

#[tokio::test]
async fn a_client_gets_every_bad_field_and_no_refused_value() {
    let order = Order {
        id: format!("../{MARKER}"),
        note: Some(format!("{MARKER}\0")),
        address: Some(Address { street: String::new(), email: MARKER.into() }),
        items: vec![item("tea", 1), item("", MARKER.parse().unwrap())],
    };
    let status = place(order).await.unwrap_err();
    assert_eq!(status.code(), Code::InvalidArgument);
    let expected = [
        "id PATH_TRAVERSAL",
        "note NULL_BYTE",
        "address.street EMPTY",
        "address.email MALFORMED",
        "items[1].sku EMPTY",
        "items[1].quantity OUT_OF_BOUNDS",
    ];
    assert_eq!(summary(&status), expected);
    assert_eq!(violations(&status)[5].description, "is out of bounds; expected 1 to 99");
    assert!(status.message().starts_with("id: ") && status.message().ends_with("(and 5 more)"));
    assert!(!format!("{status:?} {:?}", violations(&status)).contains(MARKER));

    let status = place(Order { address: None, ..good() }).await.unwrap_err();
    assert_eq!(summary(&status), ["address MISSING_FIELD"]);
}

#[tokio::test]
async fn the_limit_of_a_report_fits_a_clients_limit_on_trailers() {
    let status = place(Order { items: vec![item("tea", 0); 10_000], ..good() }).await.unwrap_err();
    let expected = (0..100).map(|index| format!("items[{index}].quantity OUT_OF_BOUNDS"));
    assert_eq!(summary(&status), Vec::from_iter(expected));
    assert!(status.message().ends_with("(there may be more faults)"), "{status:?}");
}

#[test]
fn long_keys_are_escaped_and_kept_within_the_limit() {
    let entries = Vec::from_iter((0..100).map(|n| format!("\"{n}\\n{}\": 0", "語".repeat(999))));
    let report = json::from_str::<BTreeMap<String, Port>>(&format!("{{{}}}", entries.join(",")));
    let status = Status::from(report.unwrap_err());
    let listed = violations(&status);
    assert!(listed[0].field.starts_with("[\"0\\n語") && listed[0].field.ends_with("\"…]"));
    assert!(status.message().contains(&format!("room for the first {})", listed.len())));
    let reply = status.into_http::<()>();
    // HTTP/2 counts 32 more bytes for each header.
    let sizes = reply.headers().iter().map(|(name, value)| name.as_str().len() + value.len() + 32);
    assert!(sizes.sum::<usize>() < 8000);
}

#[test]
fn only_the_servers_own_fault_is_internal() {
    assert_eq!(Status::from(ValidationError::RootNotSet).code(), Code::Internal);
    let status = Status::from(ValidationError::Empty);
    assert_eq!((status.code(), summary(&status)), (Code::InvalidArgument, vec![" EMPTY".into()]));
}
