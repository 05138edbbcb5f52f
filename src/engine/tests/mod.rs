mod bounds;
mod full_offload;
mod interval;
mod kernels;
mod scaling;
mod small_calls;
