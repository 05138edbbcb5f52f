mod bounds;
mod full_offload;
mod high_degree;
mod interval;
mod kernels;
mod scaling;
mod small_calls;
mod support;
