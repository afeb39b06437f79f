//! The readings of analog channels, each channel's together so that vector code can take them.

/// Some readings of one channel, in time order.
pub(crate) struct Series {
    pub channel: u32,
    pub times: Vec<u64>,
    pub volts: Vec<f32>,
}

impl Series {
    #[inline]
    pub fn push(&mut self, time: u64, volts: f32) {
        self.times.push(time);
        self.volts.push(volts);
    }

    pub fn len(&self) -> usize {
        self.times.len()
    }

    fn clear(&mut self) {
        /// Room for so many readings is always kept.
        const FEW: usize = 256;
        // If every channel kept the room of its busiest time, many channels would take too much.
        let room = 4 * self.len().max(FEW);
        self.times.clear();
        self.times.shrink_to(room);
        self.volts.clear();
        self.volts.shrink_to(room);
    }
}

#[derive(Default)]
pub(crate) struct Samples {
    series: Vec<Series>,
    /// Where each channel's series is, if it has had one. A dump has far more channels than series.
    places: Vec<Option<u32>>,
}

impl Samples {
    pub fn get(&self, channel: u32) -> Option<&Series> {
        Some(&self.series[self.place(channel)?])
    }

    /// The series of `channel`, to be added to.
    #[inline]
    pub fn of(&mut self, channel: u32) -> &mut Series {
        let place = self.place(channel).unwrap_or_else(|| self.add(channel));
        &mut self.series[place]
    }

    #[inline]
    fn place(&self, channel: u32) -> Option<usize> {
        Some((*self.places.get(channel as usize)?)? as usize)
    }

    #[cold]
    fn add(&mut self, channel: u32) -> usize {
        let (index, place) = (channel as usize, self.series.len());
        self.places.resize(self.places.len().max(index + 1), None);
        self.places[index] = Some(place as u32);
        self.series.push(Series {
            channel,
            times: Vec::new(),
            volts: Vec::new(),
        });
        place
    }

    /// The series that have any readings.
    pub fn iter(&self) -> impl Iterator<Item = &Series> {
        self.series.iter().filter(|series| series.len() > 0)
    }

    /// The readings of all channels together.
    pub fn len(&self) -> usize {
        self.series.iter().map(Series::len).sum()
    }

    pub fn clear(&mut self) {
        self.retain(|_| false);
    }

    /// Drops the readings of the channels that are not `wanted`.
    pub fn retain(&mut self, wanted: impl Fn(u32) -> bool) {
        let others = self.series.iter_mut().filter(|it| !wanted(it.channel));
        others.for_each(Series::clear);
    }

    /// Moves later readings to the ends of their series.
    pub fn append(&mut self, later: &mut Self) {
        for more in &mut later.series {
            let series = self.of(more.channel);
            series.times.append(&mut more.times);
            series.volts.append(&mut more.volts);
        }
    }
}
