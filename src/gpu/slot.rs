//! A reusable set of buffers for one dispatch at a time.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use wgpu::{BufferUsages as Usage, MapMode};

use super::clock::{Clock, TIMESTAMP_BYTES};
use super::device::{Fault, Gpu, PATIENCE, describe_error};
use super::inject::Kind;
use super::shaders::Shader;
use crate::system::stream::Stream;

type Mapped = Result<(), wgpu::BufferAsyncError>;

pub struct Slot {
    shader: Shader,
    pipeline: wgpu::ComputePipeline,
    bindings: wgpu::BindGroup,
    /// Mapped whenever no dispatch is under way.
    upload: wgpu::Buffer,
    input: wgpu::Buffer,
    output: wgpu::Buffer,
    /// The output, then the two timestamps.
    download: wgpu::Buffer,
    clock: Option<Clock>,
    under_way: Option<Dispatch>,
}

struct Dispatch {
    submission: Option<wgpu::SubmissionIndex>,
    mapped: Receiver<Mapped>,
    output_bytes: usize,
    timed: bool,
}

impl Slot {
    /// Sizes are in bytes, and multiples of 8.
    pub fn new(gpu: &Gpu, shader: &Shader, input_size: usize, output_size: usize) -> Result<Self, Fault> {
        gpu.guarded(|| {
            let buffer = |size: usize, usage: Usage| {
                let mapped_at_creation = usage.contains(Usage::MAP_WRITE);
                gpu.device.create_buffer(&wgpu::BufferDescriptor {
                    label: None,
                    size: size as u64,
                    usage,
                    mapped_at_creation,
                })
            };
            let pipeline = gpu.pipeline(shader);
            let input = buffer(input_size, Usage::STORAGE | Usage::COPY_DST);
            let output = buffer(output_size, Usage::STORAGE | Usage::COPY_SRC);
            let bindings = gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
                label: None,
                layout: &pipeline.get_bind_group_layout(0),
                entries: &[(0, &input), (1, &output)]
                    .map(|(binding, buffer)| wgpu::BindGroupEntry { binding, resource: buffer.as_entire_binding() }),
            });
            let upload = buffer(input_size, Usage::MAP_WRITE | Usage::COPY_SRC);
            let download = buffer(output_size + TIMESTAMP_BYTES as usize, Usage::MAP_READ | Usage::COPY_DST);
            Ok(Self {
                shader: shader.clone(),
                pipeline,
                bindings,
                upload,
                input,
                output,
                download,
                clock: None,
                under_way: None,
            })
        })
    }

    /// Whether it runs this shader and has room for so many bytes in and out.
    pub fn suits(&self, shader: &Shader, [input, output]: [usize; 2]) -> bool {
        self.shader == *shader && self.input.size() >= input as u64 && self.output.size() >= output as u64
    }

    /// Uploads what `fill` writes and starts the shader, without waiting for it.
    pub fn submit(
        &mut self,
        gpu: &Gpu,
        fill: impl FnOnce(&mut Stream),
        workgroups: usize,
        output_bytes: usize,
        timed: bool,
    ) -> Result<(), Fault> {
        gpu.guarded(|| {
            if timed && self.clock.is_none() {
                self.clock = Clock::new(gpu);
            }
            let mut view = self.upload.get_mapped_range_mut(..).map_err(|_| gpu.fail("it was lost"))?;
            let mut upload = Stream::new(view.slice(..));
            fill(&mut upload);
            let input_bytes = self.upload.size() - upload.bytes_left() as u64;
            drop(view);
            self.upload.unmap();

            let commands = self.encode(gpu, input_bytes, workgroups as u32, output_bytes as u64, timed);
            let submission = gpu.queue.submit([commands]);
            let (sender, mapped) = channel();
            let notify = |sender: Sender<Mapped>| move |result| drop(sender.send(result));
            self.upload.map_async(MapMode::Write, .., notify(sender.clone()));
            self.download.map_async(MapMode::Read, .., notify(sender));
            self.under_way = Some(Dispatch { submission, mapped, output_bytes, timed: timed && self.clock.is_some() });
            Ok(())
        })
    }

    fn encode(
        &self,
        gpu: &Gpu,
        input_bytes: u64,
        workgroups: u32,
        output_bytes: u64,
        timed: bool,
    ) -> wgpu::CommandBuffer {
        let clock = self.clock.as_ref().filter(|_| timed);
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        encoder.copy_buffer_to_buffer(&self.upload, 0, &self.input, 0, input_bytes);
        let timestamp_writes = clock.map(|clock| wgpu::ComputePassTimestampWrites {
            query_set: &clock.queries,
            beginning_of_pass_write_index: Some(0),
            end_of_pass_write_index: Some(1),
        });
        let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: None, timestamp_writes });
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bindings, &[]);
        pass.dispatch_workgroups(workgroups, 1, 1);
        drop(pass);
        encoder.copy_buffer_to_buffer(&self.output, 0, &self.download, 0, output_bytes);
        if let Some(Clock { queries, resolved }) = clock {
            encoder.resolve_query_set(queries, 0..2, resolved, 0);
            encoder.copy_buffer_to_buffer(resolved, 0, &self.download, self.output.size(), TIMESTAMP_BYTES);
        }
        encoder.finish()
    }

    /// Waits for the dispatch and shows its output to `read`. Returns the shader's time, if it was taken.
    pub fn collect(&mut self, gpu: &Gpu, read: impl FnOnce(&[u8])) -> Result<Option<Duration>, Fault> {
        let dispatch = self.under_way.take().ok_or(Fault)?;
        let struck = gpu.injection.due();
        if let Some(Kind::Lost) = struck {
            gpu.destroy();
        }
        gpu.guarded(|| {
            if let Some(error) = struck.and_then(Kind::spoil_wait) {
                gpu.fail(describe_error(&error));
            }
            gpu.wait(dispatch.submission, PATIENCE)?;
            // Another thread's poll may be the one that runs the two callbacks.
            for _ in 0..2 {
                if !matches!(dispatch.mapped.recv_timeout(PATIENCE), Ok(Ok(()))) {
                    return Err(gpu.fail("it was lost"));
                }
            }
            let view = self.download.get_mapped_range(..).map_err(|_| gpu.fail("it was lost"))?;
            let output = &view[..dispatch.output_bytes];
            read(gpu.injection.spoil(struck, output).as_deref().unwrap_or(output));
            let elapsed = dispatch.timed.then(|| {
                let [start, end]: [u64; 2] = bytemuck::pod_read_unaligned(&view[self.output.size() as usize..]);
                let nanoseconds = end.saturating_sub(start) as f64 * f64::from(gpu.queue.get_timestamp_period());
                Duration::from_nanos(nanoseconds as u64)
            });
            drop(view);
            self.download.unmap();
            Ok(elapsed)
        })
    }
}
