#![no_main]
ararat_fuzz::target!(bolt12);
