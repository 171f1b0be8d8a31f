#![no_main]
ararat_fuzz::target!(destination);
