//! An open device, and what becomes of its failures.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError, RwLock};
use std::time::{Duration, Instant};

use super::adapters::{self, AdapterChoice};
use super::inject::Injection;
use super::shaders::Shader;
use crate::batch::error::Error;
use crate::batch::parallel::lock;
use crate::batch::report::{DeviceInfo, DeviceKind};

/// A dispatch takes milliseconds, so a device that is silent for this long has hung.
pub(super) const PATIENCE: Duration = Duration::from_secs(60);
/// How long a failed device may take over its last dispatches, if it is to be closed.
const CLOSING_PATIENCE: Duration = Duration::from_secs(2);

/// The device has failed; [`Gpu::fault`] says how.
#[derive(Debug)]
pub struct Fault;

/// An open device.
pub struct Gpu {
    pub(super) device: wgpu::Device,
    pub(super) queue: wgpu::Queue,
    info: DeviceInfo,
    /// Whether a large dispatch should end well before a driver's watchdog does: a card is fast, and software has none.
    pub takes_long_dispatches: bool,
    pub is_discrete: bool,
    pipelines: Mutex<HashMap<Shader, wgpu::ComputePipeline>>,
    fault: Arc<OnceLock<String>>,
    /// Whether a wait has timed out. Nothing of such a device is freed, since that could wait for it too.
    has_hung: AtomicBool,
    /// Shared by the threads that are inside wgpu.
    in_use: RwLock<()>,
    /// GL has one context, and wgpu panics in a thread that waits seconds for it. So threads wait here instead.
    turn: Option<Mutex<()>>,
    pub(super) injection: Injection,
}

/// Opening a device takes far longer than most solves, so each stays open for the process's life.
/// A failed one stays here while it has users, so that only [`Gpu::close`] ever drops a device.
static OPEN: Mutex<Vec<(AdapterChoice, Arc<Gpu>)>> = Mutex::new(Vec::new());
/// The process that loaded the drivers. Their threads do not survive a fork, so a child would hang.
static OWNER: OnceLock<u32> = OnceLock::new();

impl Gpu {
    pub fn open(wanted: &AdapterChoice) -> Result<Arc<Self>, Error> {
        if *OWNER.get_or_init(std::process::id) != std::process::id() {
            let cause = "this process was forked after the GPU was opened; spawn it instead, or use the device cpu";
            return Err(Error::NoAdapter(cause.into()));
        }
        Self::close_failed();
        let mut open = lock(&OPEN);
        if let Some((_, gpu)) = open.iter().find(|(known, gpu)| known == wanted && gpu.fault().is_none()) {
            return Ok(gpu.clone());
        }
        let gpu = Self::open_unshared(wanted)?;
        open.push((wanted.clone(), gpu.clone()));
        Ok(gpu)
    }

    /// Closes the failed devices that have no user left, outside the lock.
    fn close_failed() {
        let is_finished = |gpu: &Arc<Self>| gpu.fault().is_some() && Arc::strong_count(gpu) == 1;
        let finished: Vec<_> = lock(&OPEN).extract_if(.., |(_, gpu)| is_finished(gpu)).collect();
        for (_, gpu) in finished {
            gpu.close();
        }
    }

    /// Dropping a queue waits for its work without a limit, and aborts if that wait fails. So a device is leaked
    /// unless it is shown to be idle.
    fn close(self: Arc<Self>) {
        let falls_idle = AssertUnwindSafe(|| self.wait(None, CLOSING_PATIENCE).is_ok());
        if !self.has_hung() && catch_unwind(falls_idle).unwrap_or(false) {
            // It has been reported as failed already, so a panic here adds nothing.
            let _ = catch_unwind(AssertUnwindSafe(|| drop(self)));
        } else {
            std::mem::forget(self);
        }
    }

    pub fn open_unshared(wanted: &AdapterChoice) -> Result<Arc<Self>, Error> {
        let failed = |_| Err(Error::NoAdapter("the adapter's driver failed on opening; use the device cpu".into()));
        catch_unwind(|| Self::connect(&adapters::choose(wanted)?)).unwrap_or_else(failed).map(Arc::new)
    }

    fn connect(adapter: &wgpu::Adapter) -> Result<Self, Error> {
        let info = adapters::describe(adapter);
        let descriptor = wgpu::DeviceDescriptor {
            required_features: adapter.features() & wgpu::Features::TIMESTAMP_QUERY,
            required_limits: adapter.limits(),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))
            .map_err(|cause| Error::NoAdapter(format!("cannot open {}: {cause}; use the device cpu", info.name)))?;

        let fault = Arc::new(OnceLock::new());
        let on_error = fault.clone();
        let on_loss = fault.clone();
        device.on_uncaptured_error(Arc::new(move |error| {
            on_error.get_or_init(|| describe_error(&error));
        }));
        device.set_device_lost_callback(move |_, _| {
            on_loss.get_or_init(|| "it was lost".into());
        });
        let is_discrete =
            info.kind == DeviceKind::Gpu && adapter.get_info().device_type == wgpu::DeviceType::DiscreteGpu;
        let takes_long_dispatches = info.kind == DeviceKind::Software || is_discrete;
        Ok(Self {
            device,
            queue,
            info,
            takes_long_dispatches,
            is_discrete,
            pipelines: Mutex::default(),
            fault,
            has_hung: AtomicBool::new(false),
            in_use: RwLock::default(),
            turn: (adapter.get_info().backend == wgpu::Backend::Gl).then(Mutex::default),
            injection: Injection::from_environment()?,
        })
    }

    pub fn info(&self) -> &DeviceInfo {
        &self.info
    }

    /// What first went wrong, if anything has.
    pub fn fault(&self) -> Option<String> {
        self.fault.get().cloned()
    }

    /// Takes the device out of use.
    pub fn fail(&self, cause: impl Into<String>) -> Fault {
        self.fault.get_or_init(|| cause.into());
        Fault
    }

    /// Loses the device on purpose. wgpu panics if that is done under another thread's view of a buffer.
    pub fn destroy(&self) {
        let _alone = self.in_use.write().unwrap_or_else(PoisonError::into_inner);
        self.device.destroy();
        // A real loss is reported at once, but this one only when the queue is empty.
        let _ = self.wait(None, PATIENCE);
    }

    /// Waits for a submission, or else for all of them. A device that takes too long has hung.
    pub(super) fn wait(&self, submission: Option<wgpu::SubmissionIndex>, patience: Duration) -> Result<(), Fault> {
        let wait = wgpu::PollType::Wait { submission_index: submission, timeout: Some(patience) };
        let started = Instant::now();
        while !self.injection.has_hung() && started.elapsed() < patience {
            match self.device.poll(wait.clone()) {
                Ok(_) => return Ok(()),
                // GL gives up on a wait after about two seconds, whatever it was told.
                Err(wgpu::PollError::Timeout) => continue,
                Err(_) => break,
            }
        }
        self.has_hung.store(true, Ordering::Relaxed);
        Err(self.fail("it stopped responding"))
    }

    fn has_hung(&self) -> bool {
        self.has_hung.load(Ordering::Relaxed)
    }

    /// Frees buffers, which on GL takes the context too.
    pub fn release<T>(&self, buffers: T) {
        let _turn = self.turn.as_ref().map(lock);
        if self.has_hung() {
            std::mem::forget(buffers);
        } else {
            drop(buffers);
        }
    }

    /// Runs wgpu calls on a sound device. wgpu panics when a device is lost during a wait.
    pub(super) fn guarded<T>(&self, calls: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
        let sound = || if self.fault.get().is_none() { Ok(()) } else { Err(Fault) };
        let _shared = self.in_use.read().unwrap_or_else(PoisonError::into_inner);
        let _turn = self.turn.as_ref().map(lock);
        sound()?;
        let value = catch_unwind(AssertUnwindSafe(calls)).map_err(|_| self.fail("its driver failed"))??;
        sound().map(|()| value)
    }

    pub(super) fn pipeline(&self, shader: &Shader) -> wgpu::ComputePipeline {
        let mut pipelines = lock(&self.pipelines);
        let compile = || {
            let source = wgpu::ShaderSource::Wgsl(shader.source().into());
            self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: None,
                layout: None,
                module: &self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source }),
                entry_point: Some("main"),
                compilation_options: Default::default(),
                cache: None,
            })
        };
        pipelines.entry(shader.clone()).or_insert_with(compile).clone()
    }
}

pub(super) fn describe_error(error: &wgpu::Error) -> String {
    match error {
        wgpu::Error::OutOfMemory { .. } => "it ran out of memory".into(),
        other => {
            format!("it reported an error: {}", other.to_string().split_whitespace().collect::<Vec<_>>().join(" "))
        }
    }
}
