//! Our errors as a gRPC `Status`.
