#![no_main]
ararat_fuzz::target!(amount);
